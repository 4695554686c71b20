import { Journal } from '../../journal/journal';
import type { Disk } from '../../journal/journal';
import { copyMemory } from '../../journal/snapshot';
import type { ObjectDef } from '../../model/objects';
import { AlarmRaiser } from '../../railway/alarms/raiser';
import { hasChanges } from '../../railway/api/messages';
import type { Changes } from '../../railway/api/messages';
import type { Centre } from '../../railway/centre';
import { eventSpec } from '../../railway/journal/describe-event';
import { subjectsOf } from '../../railway/journal/events';
import type { Entry, Event } from '../../railway/journal/events';
import type { Railway } from '../../railway/railway';
import type { ObjectView } from '../../railway/views';
import type { Clock } from '../../util/time/clock';

const STALL_MS = 3000;
const STEP_MS = 500;
const MAX_ERRORS = 10;
/** Copying a memory of more would hold up polls and pulses. */
const MANY_ALARMS = 1000;

/** In a cluster, what takes the journal to the other servers. */
export interface Replicator {
  take(entry: Entry, objects: readonly string[]): void;
  /** Resolves to whether any that took over would have every entry so far. */
  shared(limitMs?: number): Promise<boolean>;
  sharedWithAccounts(): Promise<boolean>;
}

/** The one way in which anything changes: an event is journalled, applied to the railway, and the results announced. */
export class Recorder {
  readonly journal: Journal;
  readonly alarms: AlarmRaiser;
  private readonly examiners: ((examined: readonly ObjectDef[]) => void)[] = [];
  private readonly readers: ((entry: Entry) => void)[] = [];
  private readonly watchers: ((changes: Changes) => void)[] = [];
  /** Since when the clock has run without a step. */
  clockSetMs: number;
  private lastTime: { wallMs: number; monotonicMs: number } | undefined;
  private busy = false;
  private again = false;
  private linksChanged = false;
  private announced: { centre: Centre; text: string } | undefined;

  constructor(
    readonly railway: Railway,
    disk: Disk,
    seq: number,
    private readonly clock: Clock,
    private readonly replicator?: Replicator,
  ) {
    this.clockSetMs = clock.monotonicMs();
    this.alarms = new AlarmRaiser(railway, clock, (event) => this.record(event));
    this.journal = new Journal(disk, seq, clock, {
      snapshot: (needed) =>
        needed || railway.memory.alarms.size < MANY_ALARMS ? copyMemory(railway.memory) : undefined,
      health: (failure) =>
        this.alarms.set('journal', failure !== undefined, {
          object: null,
          priority: 'high',
          message: `The journal cannot be written: ${failure}`,
          advice:
            'Controls still work, but a restart would lose new blocks and keys. Note them, and call the maintainer.',
        }),
    });
  }

  /** Called after each change, before it is announced. It may record further events. */
  onExamined(examiner: (examined: readonly ObjectDef[]) => void): void {
    this.examiners.push(examiner);
  }

  onEntry(reader: (entry: Entry) => void): void {
    this.readers.push(reader);
  }

  /** Of the alarms, it is told only those that changed. */
  onChanges(watcher: (changes: Changes) => void): void {
    this.watchers.push(watcher);
  }

  /** Notes a freeze or a step of the clock before anything else is recorded. A running server calls it every second. */
  checkTime(): void {
    const [was, now] = [this.lastTime, { wallMs: this.clock.wallMs(), monotonicMs: this.clock.monotonicMs() }];
    this.lastTime = now;
    if (!was) return;
    const forMs = Math.round(now.monotonicMs - was.monotonicMs);
    const byMs = Math.round(now.wallMs - was.wallMs - forMs);
    if (forMs > STALL_MS) this.record({ type: 'stalled', forMs });
    if (Math.abs(byMs) < STEP_MS) return;
    this.clockSetMs = now.monotonicMs;
    this.record({ type: 'clockStep', byMs });
  }

  /** With `more`, its results are worked out together with those of the event that must follow it at once. */
  record(event: Event, more = false): void {
    this.checkTime();
    const objects = this.objectsOf(event);
    const entry = this.journal.append(event, objects);
    this.replicator?.take(entry, objects);
    this.railway.apply(entry);
    for (const reader of this.readers) reader(entry);
    this.linksChanged ||= event.type === 'station' || event.type === 'sides';
    if (!more) this.settle();
  }

  /** Whether a server that took over would know of all that has been recorded. */
  shared(limitMs?: number): Promise<boolean> | true {
    return this.replicator?.shared(limitMs) ?? true;
  }

  /** Likewise, and of the accounts and their sessions. */
  sharedWithAccounts(): Promise<boolean> | true {
    return this.replicator?.sharedWithAccounts() ?? true;
  }

  setPending(object: string, commands: string[]): void {
    this.railway.setPending(object, commands);
    this.settle();
  }

  setUnshared(from: number): void {
    if (this.railway.setUnshared(from)) this.settle();
  }

  /** Records several events, and announces their results as one change. */
  together(action: () => void): void {
    const { busy } = this;
    this.busy = true;
    try {
      action();
    } finally {
      this.busy = busy;
      this.settle();
    }
  }

  setDesks(desks: string[]): void {
    this.railway.setDesks(desks);
    this.settle();
  }

  /** How the centre stands, if that has changed since it was last announced. */
  private centreChange(): Centre | undefined {
    const [{ centre }, before] = [this.railway, this.announced];
    if (centre === before?.centre) return undefined;
    this.announced = { centre, text: JSON.stringify(centre) };
    return this.announced.text === before?.text ? undefined : centre;
  }

  /** If an examiner or a watcher throws, the others still run and the changes are still announced, so that no screen is left stale. */
  private settle(): void {
    this.again = true;
    if (this.busy) return;
    this.busy = true;
    const objects = new Map<string, ObjectView>();
    const errors: unknown[] = [];
    const attempt = (action: () => void): void => {
      try {
        action();
      } catch (error) {
        errors.push(error);
      }
    };
    try {
      while (this.again) {
        this.again = false;
        const { examined, changed } = this.railway.refresh();
        for (const view of changed) objects.set(view.id, view);
        if (this.linksChanged) attempt(() => this.alarms.examineLinks());
        attempt(() => examined.forEach((def) => this.alarms.examine(def)));
        for (const examiner of this.examiners) attempt(() => examiner(examined));
        // One that records and then throws would do so for ever.
        if (errors.length > MAX_ERRORS) break;
      }
    } catch (error) {
      // The states cannot be worked out. Whoever catches this, the server must stop rather than show the old ones as live.
      this.clock.after(0, () => {
        throw error;
      });
      throw error;
    } finally {
      this.busy = false;
    }
    const changes: Changes = {
      objects: [...objects.values()],
      ...this.railway.alarmViews.takeChanges(),
      links: this.linksChanged ? this.railway.links() : undefined,
      centre: this.centreChange(),
      ...this.railway.takeListChanges(),
    };
    this.linksChanged = false;
    if (hasChanges(changes)) for (const watcher of this.watchers) attempt(() => watcher(changes));
    if (errors.length > 0) throw errors[0];
  }

  private objectsOf(event: Event): readonly string[] {
    if ('bits' in event) return this.railway.wiring.objectsUsing(event.link, Object.keys(event.bits));
    if (event.type === 'sides')
      return this.railway.network.all('mastership').flatMap(({ id, link }) => (link === event.link ? id : []));
    const own = eventSpec(event).subjects?.(event);
    if (own) return own;
    return subjectsOf(event).flatMap((id) => {
      const def = this.railway.network.find(id);
      return def?.kind === 'route' ? [def.id, def.entrance] : def ? [def.id] : [];
    });
  }
}
