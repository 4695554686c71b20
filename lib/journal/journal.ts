import { messageOf } from '../errors';
import type { Entry, Event } from '../railway/events';
import { within } from '../time/clock';
import type { Cancel, Clock } from '../time/clock';
import type { Write } from './store';

export const SNAPSHOT_EVERY = 20_000;
/** Indications are gathered for this long into one transaction. Anything that is waited for goes at once. */
const GATHER_MS = 100;
const RETRY_MS = 1000;
/** A write that takes longer than this is treated as failed, so that a hung disk cannot stop the railway. */
const STORE_MS = 2000;
/** While the disk is failed, this many entries wait for its return. Older ones give way to a snapshot. */
const MAX_WAITING = 100_000;

export interface Disk {
  write(write: Write): Promise<void>;
  recent(object: string, limit: number): Promise<Entry[]>;
  exercises(limit: number): Promise<Entry[][]>;
  prune(beforeMs: number): Promise<number | undefined>;
  close(): Promise<void>;
}

export interface JournalListener {
  /** Unless it is `needed`, it may leave the disk's thread to work the memory out from the entries. */
  snapshot(needed: boolean): string | undefined;
  /** Called with the reason when writing starts to fail, and with nothing when it works again. */
  health(failure: string | undefined): void;
}

/** Numbers entries, and gets them to the disk in order without ever making the caller wait. */
export class Journal {
  private waiting: Write['entries'] = [];
  private writing: Promise<boolean> | undefined;
  private cancelTimer: Cancel | undefined;
  private storedSeq: number;
  private snapshotSeq: number;
  private failure: string | undefined;
  private closed = false;

  constructor(
    readonly disk: Disk,
    private seq: number,
    private readonly clock: Clock,
    private readonly listener: JournalListener,
  ) {
    this.storedSeq = seq;
    // The first write takes a snapshot, so that frequent restarts cannot let the entries since the last one pile up.
    this.snapshotSeq = -Infinity;
  }

  append(event: Event, objects: readonly string[]): Entry {
    const entry = { seq: ++this.seq, at: this.clock.wallMs(), event };
    this.waiting.push({ entry, objects });
    if (this.waiting.length > MAX_WAITING) {
      this.waiting = this.waiting.slice(MAX_WAITING / 10);
      this.snapshotSeq = -Infinity;
    }
    this.flushIn(GATHER_MS);
    return entry;
  }

  /** Resolves to whether everything appended so far is on the disk. */
  async stored(): Promise<boolean> {
    const seq = this.seq;
    if (this.failure !== undefined) return false;
    const reach = async (): Promise<boolean> => {
      while (this.storedSeq < seq) if (!(await this.flush())) return false;
      return true;
    };
    return within(this.clock, STORE_MS, reach(), false);
  }

  async close(): Promise<void> {
    this.closed = true;
    this.cancelTimer?.();
    await within(
      this.clock,
      STORE_MS,
      this.flush()
        .then(() => this.flush())
        .then(() => this.disk.close()),
      undefined,
    );
  }

  private flushIn(delayMs: number): void {
    if (this.closed) return;
    this.cancelTimer ??= this.clock.after(delayMs, () => {
      this.cancelTimer = undefined;
      void this.flush();
    });
  }

  private flush(): Promise<boolean> {
    if (this.waiting.length === 0) return this.writing ?? Promise.resolve(true);
    this.writing ??= this.write().finally(() => {
      this.writing = undefined;
      if (this.waiting.length > 0) this.flushIn(this.failure === undefined ? GATHER_MS : RETRY_MS);
    });
    return this.writing;
  }

  private async write(): Promise<boolean> {
    const { seq } = this;
    const entries = this.waiting.splice(0);
    const due = seq - this.snapshotSeq >= SNAPSHOT_EVERY;
    const snapshot = due ? { seq, memory: this.listener.snapshot(this.snapshotSeq === -Infinity) } : undefined;
    if (snapshot) this.snapshotSeq = seq;
    const cancelSlow = this.clock.after(STORE_MS, () => this.report('the disk is not answering'));
    try {
      await this.disk.write({ entries, snapshot });
    } catch (error) {
      if (snapshot) this.snapshotSeq = -Infinity;
      this.waiting = [...entries, ...this.waiting];
      this.report(messageOf(error));
      return false;
    } finally {
      cancelSlow();
    }
    this.storedSeq = seq;
    this.report(undefined);
    return true;
  }

  private report(failure: string | undefined): void {
    if ((failure === undefined) === (this.failure === undefined)) return;
    this.failure = failure;
    this.listener.health(failure);
  }
}
