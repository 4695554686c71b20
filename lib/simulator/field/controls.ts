import { must } from '../../util/collections';
import type { BitDef, ObjectDef, RouteDef } from '../../model/site';
import type { Equipment } from './indications';

/** Turns changes of control bits into what the interlocking is asked to do. */
export class ControlInputs {
  /** Each control function's level, by `object function`. */
  private readonly levels = new Map<string, boolean>();

  constructor(private readonly equipment: Equipment) {}

  /** The bits of one message, with their levels on the wire. */
  take(changes: readonly { bit: BitDef; high: boolean }[], nowMs: number): void {
    const { trackside, lineside } = this.equipment;
    const risen = new Set<string>();
    const touched = new Set<ObjectDef>();
    for (const { bit, high } of changes) {
      for (const use of bit.copyOf === undefined ? bit.uses : []) {
        const key = `${use.object} ${use.function}`;
        const level = high !== bit.invert;
        if (level && !this.levels.get(key)) risen.add(key);
        touched.add(must(trackside.network.find(use.object), use.object));
        this.levels.set(key, level);
      }
    }
    const rose = ({ id }: ObjectDef, name: string): boolean => risen.has(`${id} ${name}`);
    for (const def of touched) this.obey(def, (name) => rose(def, name), nowMs);
    lineside.press(
      [...touched].filter((def): def is RouteDef => def.kind === 'route'),
      rose,
    );
  }

  private obey(def: ObjectDef, rose: (name: string) => boolean, nowMs: number): void {
    const { interlocking, trackside, lineside } = this.equipment;
    const level = (name: string): boolean => this.levels.get(`${def.id} ${name}`) === true;
    if (level('block')) interlocking.blocked.add(def.id);
    else interlocking.blocked.delete(def.id);
    const overridden = interlocking.inAuto.has(def.interlocking);
    switch (def.kind) {
      case 'route':
        if (overridden) return void (rose('request') && lineside.overrides.get(def.interlocking)?.requested(def));
        if (rose('cancel')) interlocking.cancel(def);
        else if (rose('request')) interlocking.request(def);
        else if (rose('call')) interlocking.call(def);
        break;
      case 'axleCounter':
        trackside.counters.get(def.track)?.control(level, nowMs);
        if (rose('spareR')) trackside.counters.get(def.track)?.acceptSpareReset(nowMs);
        break;
      case 'points': {
        const [position, other] = (['normal', 'centre', 'reverse'] as const).filter(level);
        if (position && !other) interlocking.points.key(def.id, position === 'centre' ? undefined : position);
        break;
      }
      case 'signal':
        if (overridden) break;
        if (rose('replace')) interlocking.replaced.add(def.id);
        else if (rose('restore')) interlocking.replaced.delete(def.id);
        if (rose('reclearOff')) interlocking.reclearing.delete(def.id);
        else if (rose('reclearOn')) interlocking.reclearing.set(def.id, undefined);
        break;
      case 'equipment':
        lineside.control(def, level, rose);
        break;
      default:
    }
  }
}
