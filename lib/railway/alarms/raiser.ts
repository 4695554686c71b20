import type { ObjectDef } from '../../model/objects';
import type { AlarmRule } from '../../model/site';
import type { Cancel, Clock } from '../../util/time/clock';
import type { Alarm } from '../../wire/alarms';
import { features, kindOf } from '../catalogue';
import type { AlarmText, Event } from '../journal/events';
import { keyOf } from '../journal/memory';
import { titleOf } from '../picture';
import type { Railway } from '../railway';
import { linkAlarms } from './link-alarms';

/** An alarm that has come this often in a minute is chattering, and clears only after it has stayed away. */
const CHATTER = 3;
const CHATTER_WINDOW_MS = 60_000;
const CHATTER_HOLD_MS = 30_000;

/** A control that was found to differ from the journal is always for a person to see: no rule, supply or flood applies to it. */
export const isFinding = (key: string): boolean => key.endsWith('-found');

/** Lists alarms beneath the one that accounts for them, such as a failed supply's. A feature supplies this. */
export interface Causes {
  /** Called when the server starts, with the journal's alarms standing. */
  resume(): void;
  /** Where an alarm that is being raised belongs. With `alone`, it is kept out of any flood. */
  place(key: string, def: ObjectDef | undefined, alone: boolean): Pick<Alarm, 'under' | 'suppressed'>;
  /** Whether a suppressed alarm has outlasted its cause. */
  outlasted(alarm: Alarm, def: ObjectDef | undefined): boolean;
  /** Notes that an alarm has come again. Returns whether it is now a fault of its own. */
  returned(key: string, def: ObjectDef | undefined): boolean;
  /** The objects whose alarms an object's own may have suppressed. */
  beneath(def: ObjectDef): Iterable<ObjectDef>;
}

const NO_CAUSES: Causes = {
  resume: () => undefined,
  place: () => ({}),
  outlasted: () => true,
  returned: () => false,
  beneath: () => [],
};

/** Raises and clears alarms as their conditions come and go. */
export class AlarmRaiser {
  causes: Causes = NO_CAUSES;
  private readonly onDelays = new Map<string, Cancel>();
  private readonly offDelays = new Map<string, Cancel>();
  private readonly raises = new Map<string, number[]>();

  constructor(
    private readonly railway: Railway,
    private readonly clock: Clock,
    private readonly record: (event: Event) => void,
  ) {}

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
      if (alarm.suppressed && !rule.suppress && this.causes.outlasted(alarm, def()))
        this.delay(this.onDelays, key, this.railway.site.timing.pointsMs, raise);
      return;
    }
    // An off delay runs on through anything shorter than the on delay, such as a sound throw of points.
    this.delay(this.onDelays, key, rule.onDelayMs ?? delayMs, () => {
      if (!this.cancel(this.offDelays, key)) return raise();
      this.raises.set(key, [...this.recentRaises(key), this.clock.monotonicMs()]);
      if (this.causes.returned(key, def())) return raise();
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

  /** `alone` keeps it out of any flood. */
  private raise(key: string, text: AlarmText, given: Alarm['roles'], alone = false): void {
    const { railway } = this;
    const def = railway.network.find(text.object ?? '');
    const { suppress } = this.ruleFor(key);
    const { under, suppressed } = this.causes.place(key, def, alone || Boolean(suppress));
    const was = railway.memory.alarms.get(key);
    // A signaller can do nothing about a minor fault of equipment, but must know of points that will not move.
    const minor = text.priority === 'low' && def?.kind !== 'points';
    this.raises.set(key, [...this.recentRaises(key), this.clock.monotonicMs()]);
    this.record({
      type: 'alarm',
      key,
      ...text,
      roles: given ?? (minor ? ['maintainer'] : ['signaller', 'maintainer']),
      suppressed: suppress ?? suppressed,
      under,
      shelved: was?.shelf && true,
    });
  }

  /** Raises by itself an alarm that its flood no longer accounts for. One that is only waiting out its off delay is left to clear. */
  release(key: string, { object, priority, message, advice, momentary, roles, shelf }: Alarm): void {
    if (!shelf && !this.offDelays.has(key))
      this.raise(key, { object, priority, message, advice, momentary }, roles, true);
  }

  ruleFor(key: string): Partial<AlarmRule> {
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
    for (const other of this.causes.beneath(def)) this.examine(other);
  }

  /** Nearly every alarm that is examined is absent and stays so, and is not worth putting into words. */
  isQuiet(id: string, code: string): boolean {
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

  /** After a change of site: clears alarms whose source has gone. */
  examineLeftovers(): void {
    const { memory, network } = this.railway;
    this.causes.resume();
    const sources = new Set(linkAlarms(this.railway).map(({ key }) => key));
    for (const [key, alarm] of [...memory.alarms]) {
      const gone = alarm.object
        ? !network.find(alarm.object)
        : key !== 'disk' && !sources.has(key) && !features().some((feature) => feature.keepsAlarm?.(key, this.railway));
      if (gone) this.set(key, false, alarm);
    }
  }

  /** For something that was seen for a moment. Unlike an announcement, the site's rules apply to it. */
  flash(key: string, text: AlarmText): void {
    this.set(key, true, { ...text, momentary: true });
    this.set(key, false, text);
  }

  stop(): void {
    for (const timers of [this.onDelays, this.offDelays]) for (const key of timers.keys()) this.cancel(timers, key);
  }
}
