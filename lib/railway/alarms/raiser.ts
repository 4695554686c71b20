import { groupBy } from '../../util/collections';
import type { AlarmRule, ObjectDef } from '../../model/site';
import type { Cancel, Clock } from '../../util/time/clock';
import type { Alarm } from '../../wire/states';
import { Floods } from '../../features/alarms/server/floods';
import { isFlood } from './order';
import type { AlarmText, Event } from '../journal/events';
import { kindOf } from '../kinds';
import { linkAlarms } from './link-alarms';
import { keyOf } from '../journal/memory';
import { nameOf, stateOf, titleOf } from '../picture';
import type { Railway } from '../railway';

/** An alarm that has come this often in a minute is chattering, and clears only after it has stayed away. */
const CHATTER = 3;
const CHATTER_WINDOW_MS = 60_000;
const CHATTER_HOLD_MS = 30_000;
const LOAD = 'load';

const orphanKey = (id: string): string => `orphan:${id}`;
/** A control that was found to differ from the journal is always for a person to see: no rule, supply or flood applies to it. */
const isFinding = (key: string): boolean => key.endsWith('-found');

/** Raises and clears alarms as their conditions come and go. */
export class AlarmWatch {
  readonly floods: Floods;
  private readonly onDelays = new Map<string, Cancel>();
  private readonly offDelays = new Map<string, Cancel>();
  private readonly raises = new Map<string, number[]>();
  /** The AC supplies, by interlocking; and by the key of a supply's alarm, the objects whose alarms it has suppressed. */
  private readonly supplies: Map<string, ObjectDef[]>;
  private readonly beneath = new Map<string, Set<ObjectDef>>();

  constructor(
    private readonly railway: Railway,
    private readonly clock: Clock,
    private readonly record: (event: Event) => void,
  ) {
    const { network, memory } = railway;
    this.floods = new Floods({ railway, clock, record, release: (key, alarm) => this.release(key, alarm) });
    this.supplies = groupBy(
      network.all('equipment').filter(({ type }) => type === 'acSupply'),
      ({ interlocking }) => interlocking,
    );
    for (const { under, object } of memory.alarms.values()) {
      const def = network.find(object ?? '');
      if (def && under && !isFlood(under)) this.noteBeneath(under, def);
    }
  }

  /** `present` is undefined when the condition cannot be seen: the alarm then stays as it is. */
  set(key: string, present: boolean | undefined, text: AlarmText, delayMs = 0, roles?: Alarm['roles']): void {
    const alarm = this.railway.memory.alarms.get(key);
    if (!present) this.cancel(this.onDelays, key);
    if (present === undefined || (!present && !alarm?.active)) return;
    const rule = this.ruleFor(key);
    if (!present) {
      const holdMs = Math.max(rule.offDelayMs ?? 0, this.recentRaises(key).length >= CHATTER ? CHATTER_HOLD_MS : 0);
      return this.delay(this.offDelays, key, holdMs, () =>
        this.record({ type: 'alarmCleared', key, object: text.object }),
      );
    }
    const def = (): ObjectDef | undefined => this.railway.network.find(text.object ?? '');
    const raise = (): void =>
      this.raise(key, { ...text, priority: rule.priority ?? text.priority }, rule.roles ?? roles);
    if (alarm?.active && !this.offDelays.has(key)) {
      // What is still wrong once its cause has gone, and it has had time to recover, is a fault of its own.
      if (alarm.suppressed && !isFlood(alarm.under) && !rule.suppress && !this.causeOf(def()))
        this.delay(this.onDelays, key, this.railway.site.timing.pointsMs, raise);
      return;
    }
    // An off delay runs on through anything shorter than the on delay, such as a sound throw of points.
    this.delay(this.onDelays, key, rule.onDelayMs ?? delayMs, () => {
      if (!this.cancel(this.offDelays, key)) return raise();
      this.raises.set(key, [...this.recentRaises(key), this.clock.monotonicMs()]);
      const now = this.railway.memory.alarms.get(key);
      // A fault that comes back once its flood is over is one of its own.
      if (isFlood(now?.under) && !this.floods.note(key, def()) && now.suppressed && !now.shelf) return raise();
      this.record({ type: 'alarmRepeated', key, object: text.object, message: text.message });
    });
  }

  /** For something that has happened and is over. No rule delays or suppresses it. */
  announce(key: string, text: AlarmText, roles?: Alarm['roles']): void {
    this.record({ type: 'alarm', key, ...text, roles, momentary: true });
    this.record({ type: 'alarmCleared', key, object: text.object });
  }

  private delay(timers: Map<string, Cancel>, key: string, ms: number, action: () => void): void {
    if (ms === 0) action();
    else if (!timers.has(key))
      timers.set(
        key,
        this.clock.after(ms, () => (timers.delete(key), action())),
      );
  }

  private cancel(timers: Map<string, Cancel>, key: string): boolean {
    timers.get(key)?.();
    return timers.delete(key);
  }

  /** Returns to service what has been shelved for long enough. */
  expireShelves(): void {
    for (const [key, { shelf, object }] of this.railway.memory.alarms) {
      if (shelf?.until !== undefined && shelf.until <= this.clock.wallMs())
        this.record({ type: 'alarmUnshelved', key, object });
    }
  }

  /** `alone` keeps it out of any flood. */
  private raise(key: string, text: AlarmText, given: Alarm['roles'], alone = false): void {
    const { railway } = this;
    const def = railway.network.find(text.object ?? '');
    const { suppress } = this.ruleFor(key);
    // One that is waiting to be acknowledged must not be put out of sight.
    const isWaiting = (): boolean => railway.memory.alarms.get(key)?.acknowledged === false;
    const supply = isWaiting() || isFinding(key) ? undefined : this.causeOf(def);
    const flood =
      alone || supply || suppress || railway.memory.alarms.get(key)?.shelf ? undefined : this.floods.note(key, def);
    const was = railway.memory.alarms.get(key);
    const flooded = flood && (!isWaiting() || was?.under === flood.key) ? flood : undefined;
    const consequence = supply
      ? `A consequence of the failure of ${nameOf(supply)}`
      : flooded && !isWaiting()
        ? flooded.message
        : undefined;
    const under = supply ? keyOf(supply.id, LOAD) : (flooded?.key ?? this.floods.doubt(key, def));
    if (supply && def) this.noteBeneath(keyOf(supply.id, LOAD), def);
    // A signaller can do nothing about a minor fault of equipment, but must know of points that will not move.
    const minor = text.priority === 'low' && def?.kind !== 'points';
    this.raises.set(key, [...this.recentRaises(key), this.clock.monotonicMs()]);
    this.record({
      type: 'alarm',
      key,
      ...text,
      roles: given ?? (minor ? ['maintainer'] : ['signaller', 'maintainer']),
      suppressed: suppress ?? consequence,
      under,
      shelved: was?.shelf && true,
    });
  }

  /** One that is only waiting out its off delay is left to clear. */
  private release(key: string, { object, priority, message, advice, momentary, roles, shelf }: Alarm): void {
    if (!shelf && !this.offDelays.has(key))
      this.raise(key, { object, priority, message, advice, momentary }, roles, true);
  }

  private noteBeneath(under: string, def: ObjectDef): void {
    this.beneath.set(under, (this.beneath.get(under) ?? new Set<ObjectDef>()).add(def));
  }

  /** The failed supply that accounts for an alarm. None accounts for a fire or the like, nor does one whose own alarm is silenced. */
  private causeOf(def: ObjectDef | undefined): ObjectDef | undefined {
    const { railway } = this;
    if (!def || def.kind === 'equipment' || def.kind === 'mastership') return undefined;
    const silenced = (key: string): boolean =>
      Boolean(railway.memory.alarms.get(key)?.shelf ?? this.ruleFor(key).suppress);
    return this.supplies
      .get(def.interlocking)
      ?.find(({ id }) => stateOf(railway, 'equipment', id)?.levels[LOAD] === false && !silenced(keyOf(id, LOAD)));
  }

  private ruleFor(key: string): Partial<AlarmRule> {
    if (isFinding(key)) return {};
    return this.railway.site.alarmRules.reduce<Partial<AlarmRule>>(
      (all, rule) => (key === rule.source || key.startsWith(`${rule.source}/`) ? { ...all, ...rule } : all),
      {},
    );
  }

  private recentRaises(key: string): number[] {
    return (this.raises.get(key) ?? [])
      .filter((ms) => this.clock.monotonicMs() - ms < CHATTER_WINDOW_MS)
      .slice(-CHATTER);
  }

  examine(def: ObjectDef): void {
    const { railway } = this;
    const bit = railway.bitsOf(def.id);
    const sound = railway.view(def.id)?.integrity === 'ok';
    // When a whole location fails its own alarm says so, and its axle counters do not each add theirs.
    const heard = (): boolean =>
      !railway.silence(def.id) &&
      railway.wiring.guardsOf(def.id).every((guard) => guard.object === def.id || !railway.fails(guard));
    for (const { code, priority, after, when, message, advice, ownHealth } of def.indications.length > 0
      ? kindOf(def).alarms(def)
      : []) {
      const present = sound || (ownHealth && heard()) ? when(bit) : undefined;
      if (!present && this.isQuiet(def.id, code)) continue;
      const text = {
        object: def.id,
        priority,
        message: `${titleOf(def)}${message.startsWith(':') ? '' : ' '}${message}`,
        advice,
      };
      this.set(keyOf(def.id, code), present, text, after ? railway.site.timing[after] : 0);
    }
    this.examineCopies(def, sound);
    if (def.kind === 'equipment')
      for (const other of [...(this.beneath.get(keyOf(def.id, LOAD)) ?? [])]) this.examine(other);
  }

  /** Nearly every alarm that is examined is absent and stays so, and is not worth putting into words. */
  private isQuiet(id: string, code: string): boolean {
    const key = keyOf(id, code);
    return !this.railway.memory.alarms.has(key) && !this.onDelays.has(key);
  }

  private examineCopies(def: ObjectDef, sound: boolean): void {
    const { railway } = this;
    const strays = railway.strayCopies(def.id);
    if (strays.length === 0 && this.isQuiet(def.id, 'copies')) return;
    const message = `${titleOf(def)}: ${strays.join(', ')} differs from the first copy`;
    const text: AlarmText = {
      object: def.id,
      priority: 'medium',
      message,
      advice: 'The diagram shows the first copy. Call the maintainer.',
    };
    this.set(keyOf(def.id, 'copies'), sound ? strays.length > 0 : undefined, text, railway.site.timing.transitionMs);
  }

  examineLinks(): void {
    for (const { key, present, text, delayMs } of linkAlarms(this.railway)) this.set(key, present, text, delayMs);
  }

  /** After a change of site: clears alarms whose source has gone, and reports protection whose object has. */
  examineLeftovers(): void {
    const { memory, network } = this.railway;
    this.floods.resume();
    const sources = new Set(linkAlarms(this.railway).map(({ key }) => key));
    const orphans = new Map(
      [...memory.blocks].filter(([id]) => !network.find(id)).map(([id, blocks]) => [orphanKey(id), { id, blocks }]),
    );
    for (const [key, alarm] of [...memory.alarms]) {
      const gone = alarm.object
        ? !network.find(alarm.object)
        : key !== 'disk' && !/^(undescribed|source|stray|flood):/.test(key) && !sources.has(key) && !orphans.has(key);
      if (gone) this.set(key, false, alarm);
    }
    for (const [key, { id, blocks }] of orphans) {
      const words = blocks.map(({ reason, by }) => `"${reason}", by ${by}`).join('; ');
      const { worksite, holder } = blocks.find((block) => block.worksite) ?? {};
      this.set(key, true, {
        object: null,
        priority: 'high',
        message: `${id} is blocked (${words}) but is no longer in the site`,
        advice: worksite
          ? `It is part of worksite ${worksite}, for ${holder}. Protect that afresh, then lift ${worksite}.`
          : `Block whatever replaced it, then give "${id} unblock".`,
      });
    }
  }

  /** The block on an object that has left the site has been removed. */
  clearOrphan(id: string): void {
    const alarm = this.railway.memory.alarms.get(orphanKey(id));
    if (alarm) this.set(orphanKey(id), false, alarm);
  }

  /** For something that was seen for a moment. Unlike an announcement, the site's rules apply to it. */
  flash(key: string, text: AlarmText): void {
    this.set(key, true, { ...text, momentary: true });
    this.set(key, false, text);
  }

  stop(): void {
    this.floods.stop();
    for (const timers of [this.onDelays, this.offDelays]) for (const key of timers.keys()) this.cancel(timers, key);
  }
}
