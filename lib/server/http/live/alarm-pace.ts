/** How often clients are told of alarms: at once while they are few, and at a bounded rate in a flood. Nothing is dropped. */
import type { AlarmChanges } from '../../../railway/alarms/views';
import type { Railway } from '../../../railway/railway';
import type { Cancel, Clock } from '../../../util/time/clock';
import type { Alarm } from '../../../wire/alarms';

export type AlarmForm = 'whole' | 'changes';

/** Each message earns a pause before the next. This much of it is let off after a quiet spell, so a few in a row go at once. */
const BURST_MS = 500;
const CHANGES_PAUSE_MS = 100;
/** A whole list's pause grows with it, which holds a client to about 2,000 alarms a second. */
const wholePauseMs = (alarms: number): number => Math.min(5000, 20 + alarms / 2);

export class AlarmPace {
  /** By id, with nothing for one that has gone. Each is the latest, so it holds for a client whose snapshot came part-way through. */
  private readonly waiting = new Map<string, Alarm | undefined>();
  private freeMs = -Infinity;
  private cancelTimer: Cancel | undefined;

  constructor(
    private readonly form: AlarmForm,
    private readonly railway: Railway,
    private readonly clock: Clock,
    /** Sends what had to wait. */
    private readonly send: (changes: AlarmChanges) => void,
  ) {}

  /** Takes in the alarms that changed, and returns what may be sent now. */
  next({ alarms = [], alarmsGone = [] }: AlarmChanges): AlarmChanges {
    for (const id of alarmsGone) this.waiting.set(id, undefined);
    for (const alarm of alarms) this.waiting.set(alarm.id, alarm);
    if (this.waiting.size === 0 || this.cancelTimer) return {};
    const waitMs = this.freeMs - this.clock.monotonicMs();
    if (waitMs <= 0) return this.take();
    this.cancelTimer = this.clock.after(waitMs, () => {
      this.cancelTimer = undefined;
      this.send(this.take());
    });
    return {};
  }

  stop(): void {
    this.cancelTimer?.();
  }

  private take(): AlarmChanges {
    const [alarms, alarmsGone]: [Alarm[], string[]] = [[], []];
    for (const [id, alarm] of this.waiting) {
      if (alarm) alarms.push(alarm);
      else alarmsGone.push(id);
    }
    this.waiting.clear();
    const whole = this.form === 'whole' && this.railway.alarms();
    const pauseMs = whole ? wholePauseMs(whole.length) : CHANGES_PAUSE_MS;
    this.freeMs = Math.max(this.freeMs, this.clock.monotonicMs() - BURST_MS) + pauseMs;
    return whole ? { alarms: whole } : { alarms, alarmsGone };
  }
}
