import type { ObjectDef } from '../../../model/objects';
import { isFlood } from '../../../railway/alarms/order';
import { isFinding } from '../../../railway/alarms/raiser';
import type { Causes } from '../../../railway/alarms/raiser';
import { keyOf } from '../../../railway/journal/memory';
import { nameOf, stateOf } from '../../../railway/picture';
import type { Railway } from '../../../railway/railway';
import type { Recorder } from '../../../server/core/recorder';
import { groupBy } from '../../../util/collections';
import type { Clock } from '../../../util/time/clock';
import type { Alarm } from '../../../wire/alarms';
import { Floods } from './floods';

const LOAD = 'load';

/** Lists an alarm beneath its likely cause: the failed supply of its interlocking, or else a flood. */
export class LikelyCauses implements Causes {
  readonly floods: Floods;
  /** The AC supplies, by interlocking; and by the key of a supply's alarm, the objects whose alarms it has suppressed. */
  private readonly supplies: Map<string, ObjectDef[]>;
  private readonly suppressed = new Map<string, Set<ObjectDef>>();
  private readonly railway: Railway;

  constructor(
    private readonly recorder: Recorder,
    clock: Clock,
  ) {
    const railway = (this.railway = recorder.railway);
    const { network, memory } = railway;
    this.floods = new Floods({
      railway,
      clock,
      record: (event) => recorder.record(event),
      release: (key, alarm) => recorder.alarms.release(key, alarm),
    });
    this.supplies = groupBy(
      network.all('equipment').filter(({ type }) => type === 'acSupply'),
      ({ interlocking }) => interlocking,
    );
    for (const { under, object } of memory.alarms.values()) {
      const def = network.find(object ?? '');
      if (def && under && !isFlood(under)) this.noteBeneath(under, def);
    }
  }

  resume(): void {
    this.floods.resume();
  }

  place(key: string, def: ObjectDef | undefined, alone: boolean): Pick<Alarm, 'under' | 'suppressed'> {
    const { alarms } = this.railway.memory;
    // One that is waiting to be acknowledged must not be put out of sight.
    const isWaiting = (): boolean => alarms.get(key)?.acknowledged === false;
    const supply = isWaiting() || isFinding(key) ? undefined : this.causeOf(def);
    if (supply && def) {
      this.noteBeneath(keyOf(supply.id, LOAD), def);
      return { under: keyOf(supply.id, LOAD), suppressed: `A consequence of the failure of ${nameOf(supply)}` };
    }
    const flood = alone || alarms.get(key)?.shelf ? undefined : this.floods.note(key, def);
    if (flood && !isWaiting()) return { under: flood.key, suppressed: flood.message };
    return { under: flood && alarms.get(key)?.under === flood.key ? flood.key : this.floods.doubt(key, def) };
  }

  outlasted({ under }: Alarm, def: ObjectDef | undefined): boolean {
    return !isFlood(under) && !this.causeOf(def);
  }

  /** A fault that comes back once its flood is over is one of its own. */
  returned(key: string, def: ObjectDef | undefined): boolean {
    const alarm = this.railway.memory.alarms.get(key);
    return isFlood(alarm?.under) && !this.floods.note(key, def) && Boolean(alarm.suppressed) && !alarm.shelf;
  }

  beneath(def: ObjectDef): ObjectDef[] {
    return def.kind === 'equipment' ? [...(this.suppressed.get(keyOf(def.id, LOAD)) ?? [])] : [];
  }

  private noteBeneath(under: string, def: ObjectDef): void {
    this.suppressed.set(under, (this.suppressed.get(under) ?? new Set<ObjectDef>()).add(def));
  }

  /** The failed supply that accounts for an alarm. None accounts for a fire or the like, nor does one whose own alarm is silenced. */
  private causeOf(def: ObjectDef | undefined): ObjectDef | undefined {
    const { railway } = this;
    if (!def || def.kind === 'equipment' || def.kind === 'mastership') return undefined;
    const silenced = (key: string): boolean =>
      Boolean(railway.memory.alarms.get(key)?.shelf ?? this.recorder.alarms.ruleFor(key).suppress);
    return this.supplies
      .get(def.interlocking)
      ?.find(({ id }) => stateOf(railway, 'equipment', id)?.levels[LOAD] === false && !silenced(keyOf(id, LOAD)));
  }
}
