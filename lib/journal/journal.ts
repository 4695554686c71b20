import { messageOf } from '../util/errors';
import type { Entry, Event } from '../railway/journal/events';
import { within } from '../util/time/clock';
import type { Cancel, Clock } from '../util/time/clock';
import { Backlog } from './backlog';
import type { MemoryCopy } from './memory-copy';
import type { Write } from './store';

export const SNAPSHOT_EVERY = 20_000;
/** Indications are gathered for this long into one transaction. Anything that is waited for goes at once. */
const GATHER_MS = 100;
const RETRY_MS = 1000;
/** A write that takes longer than this is treated as failed, so that a hung disk cannot stop the railway. */
const STORE_MS = 2000;

export interface Disk {
  write(write: Write): Promise<void>;
  recent(object: string, limit: number): Promise<Entry[]>;
  exercises(limit: number): Promise<Entry[][]>;
  prune(beforeMs: number): Promise<number | undefined>;
  close(): Promise<void>;
}

export interface JournalListener {
  /** Unless it is `needed`, it may leave the disk's thread to work the memory out from the entries. */
  snapshot(needed: boolean): MemoryCopy | undefined;
  /** Called with the reason when writing starts to fail, and with nothing when it works again. */
  health(failure: string | undefined): void;
}

/** Numbers entries, and gets them to the disk in order without ever making the caller wait. */
export class Journal {
  private readonly waiting = new Backlog();
  /** The latest snapshot, until it is stored. */
  private snapshot: Write['snapshot'];
  /** Entries have been dropped that no snapshot yet makes up for. */
  private lacking = false;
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
    const droppedSeq = this.waiting.add({ entry, objects });
    if (droppedSeq !== undefined && (this.snapshot?.memory === undefined || this.snapshot.seq < droppedSeq))
      this.lacking = true;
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

  /** With `snapshot`, the next start has no entries to go through, nor checks any. */
  async close({ snapshot = false } = {}): Promise<void> {
    this.closed = true;
    if (snapshot && !this.snapshot) this.snapshotSeq = -Infinity;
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
    if (this.storedSeq === this.seq) return this.writing ?? Promise.resolve(true);
    this.writing ??= this.write().finally(() => {
      this.writing = undefined;
      if (this.storedSeq < this.seq) this.flushIn(this.failure === undefined ? GATHER_MS : RETRY_MS);
    });
    return this.writing;
  }

  /** Writes a batch at a time, until it has reached what was waiting when it began. */
  private async write(): Promise<boolean> {
    const { seq } = this;
    try {
      // Saving the memory takes time, which is not spent on a disk that will take nothing.
      if (this.lacking && this.failure !== undefined) await this.send({ entries: [] });
      while (this.storedSeq < seq) await this.writeBatch();
    } catch (error) {
      this.report(messageOf(error));
      return false;
    }
    this.report(undefined);
    return true;
  }

  private async writeBatch(): Promise<void> {
    if (this.lacking || (!this.snapshot && this.seq - this.snapshotSeq >= SNAPSHOT_EVERY)) {
      const memory = this.listener.snapshot(this.lacking || this.snapshotSeq === -Infinity);
      [this.snapshot, this.snapshotSeq, this.lacking] = [{ seq: this.seq, memory }, this.seq, false];
    }
    const entries = this.waiting.batch();
    const last = entries.at(-1)?.entry.seq ?? this.seq;
    // No entry beyond a gap is stored without the snapshot that makes up for it, even if that is of a later moment.
    const beyondGap = entries[0]?.entry.seq !== this.storedSeq + 1;
    const snapshot = beyondGap || this.snapshotSeq <= last ? this.snapshot : undefined;
    await this.send({ entries, snapshot });
    if (this.snapshot === snapshot) this.snapshot = undefined;
    this.waiting.removeThrough(last);
    this.storedSeq = last;
  }

  private async send(write: Write): Promise<void> {
    const cancelSlow = this.clock.after(STORE_MS, () => this.report('the disk is not answering'));
    try {
      await this.disk.write(write);
    } finally {
      cancelSlow();
    }
  }

  private report(failure: string | undefined): void {
    if ((failure === undefined) === (this.failure === undefined)) return;
    this.failure = failure;
    this.listener.health(failure);
  }
}
