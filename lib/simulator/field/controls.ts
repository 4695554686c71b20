import type { BitDef } from '../../model/links';
import type { ObjectDef, RouteDef } from '../../model/objects';
import { must } from '../../util/collections';
import type { Equipment } from '../kinds/kind';
import { simulatedKindOf } from './indications';

/** Turns changes of control bits into what the interlocking is asked to do. */
export class ControlInputs {
  constructor(private readonly equipment: Equipment) {}

  /** The bits of one message, with their levels on the wire. */
  take(changes: readonly { bit: BitDef; high: boolean }[], nowMs: number): void {
    const { trackside, lineside, controls } = this.equipment;
    const risen = new Set<string>();
    const touched = new Set<ObjectDef>();
    for (const { bit, high } of changes) {
      for (const use of bit.copyOf === undefined ? bit.uses : []) {
        const key = `${use.object} ${use.function}`;
        const level = high !== bit.invert;
        if (level && !controls.get(key)) risen.add(key);
        touched.add(must(trackside.network.find(use.object), use.object));
        controls.set(key, level);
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
    const { interlocking, controls } = this.equipment;
    const level = (name: string): boolean => controls.get(`${def.id} ${name}`) === true;
    if (level('block')) interlocking.blocked.add(def.id);
    else interlocking.blocked.delete(def.id);
    simulatedKindOf(def).obey?.(def, this.equipment, { level, rose, nowMs });
  }
}
