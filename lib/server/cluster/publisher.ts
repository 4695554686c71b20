import { messageOf } from '../../util/errors';
import { SNAPSHOT_EVERY } from '../../journal/journal';
import type { Position } from '../../journal/replica';
import type { Entry } from '../../railway/journal/events';
import { every } from '../../util/time/clock';
import type { Cancel, Clock } from '../../util/time/clock';
import type { AccountCopies } from '../auth/account-copies';
import type { CheckpointPacker } from './checkpoint-packer';
import type { Unpacked } from './checkpoint-packing';
import type { Bundle, JournalStream, StreamEnd } from './journal-stream';

const GATHER_MS = 100;
const MARK_MS = 1000;
/** Checkpoints that followers ask for are this far apart. */
const ASKED_MS = 5000;
/** While NATS takes nothing, this many entries wait for it. Then they give way to a checkpoint. */
const MAX_WAITING = 100_000;

export interface PublisherOptions {
  stream: JournalStream;
  end: StreamEnd;
  position: Position;
  accounts: AccountCopies;
  clock: Clock;
  /** The memory as it now stands. */
  checkpoint(): Unpacked['checkpoint'];
  packer: CheckpointPacker;
  mark(position: Position): Promise<void>;
  fenced(why: string): void;
}

/** Sends the active server's entries and accounts to the stream, in order. Nothing waits for it but what asks to. */
export class Publisher {
  /** The latest entry, whether or not it has been sent. */
  seq: number;
  /** The last entry that the stream has beyond doubt, once it has taken a bundle from here. */
  streamedSeq = -1;
  /** The time of the oldest entry that is on its way. */
  sendingFrom = Infinity;
  private waiting: Bundle['entries'] = [];
  private position: Position;
  private marked: Position;
  private checkpointSeq: number;
  private askedMs = -Infinity;
  private started: Entry | undefined;
  private sentAccounts = '';
  private sending: Promise<void> | undefined;
  private sendingSinceMs = Infinity;
  private waiters: ((shared: boolean) => void)[] = [];
  private readonly timers: Cancel[];
  private stopped = false;

  constructor(private readonly options: PublisherOptions) {
    const { position, clock } = options;
    this.position = this.marked = position;
    this.seq = this.checkpointSeq = position.seq;
    this.timers = [every(clock, GATHER_MS, () => this.send()), every(clock, MARK_MS, () => void this.mark())];
  }

  /** How long the bundle that is being sent has been on its way. */
  get delayMs(): number {
    return Math.max(0, this.options.clock.monotonicMs() - this.sendingSinceMs);
  }

  take(entry: Entry, objects: readonly string[]): void {
    this.seq = entry.seq;
    if (entry.event.type === 'started') this.started = entry;
    if (this.waiting.push({ entry, objects }) <= MAX_WAITING) return;
    this.waiting = [];
    this.checkpointSeq = -Infinity;
  }

  /** For a follower that cannot read on from where it is. */
  askCheckpoint(): void {
    const nowMs = this.options.clock.monotonicMs();
    if (nowMs - this.askedMs >= ASKED_MS) [this.askedMs, this.checkpointSeq] = [nowMs, -Infinity];
  }

  /** Resolves when the stream has everything so far, accounts included, or to false if it never will. */
  streamed(): Promise<boolean> {
    if (this.stopped) return Promise.resolve(false);
    const shared = new Promise<boolean>((resolve) => this.waiters.push(resolve));
    // The memory must not be saved part-way through an entry.
    queueMicrotask(() => this.send());
    return shared;
  }

  async stop(): Promise<void> {
    this.stopped = true;
    for (const cancel of this.timers) cancel();
    for (const resolve of this.waiters.splice(0)) resolve(false);
    await this.sending;
  }

  /** Notes in the journal how far the stream has it. */
  private async mark(): Promise<void> {
    if (this.marked !== this.position) await this.options.mark((this.marked = this.position)).catch(() => undefined);
  }

  private send(): void {
    if (this.sending || this.stopped) return;
    const waiters = this.waiters.splice(0);
    this.sendingSinceMs = this.options.clock.monotonicMs();
    this.sendingFrom = this.waiting[0]?.entry.at ?? this.options.clock.wallMs();
    this.sending = this.append()
      .then(
        () => true,
        (error: unknown) => (this.stopped || this.options.fenced(messageOf(error)), void this.stop(), false),
      )
      .then((shared) => {
        [this.sending, this.sendingSinceMs] = [undefined, Infinity];
        for (const resolve of waiters) resolve(shared);
        if (this.waiters.length > 0) this.send();
      });
  }

  private async append(): Promise<void> {
    const { stream, end, accounts, packer } = this.options;
    const { seq, started } = this;
    const due = seq - this.checkpointSeq >= SNAPSHOT_EVERY || end.doubtedTo !== undefined;
    const version = accounts.version();
    const copy = due || version !== this.sentAccounts ? accounts.make() : undefined;
    if (this.waiting.length === 0 && !copy) return;
    const bundle = { seq, entries: this.waiting.splice(0), accounts: copy };
    const wanted = (): boolean => !this.stopped;
    if (due) {
      this.checkpointSeq = seq;
      const whole = { ...bundle, checkpoint: { ...this.options.checkpoint(), started } };
      this.position = await stream.appendPacked(await packer.pack(whole), whole, end, wanted);
    } else this.position = await stream.append(bundle, end, wanted);
    this.sentAccounts = version;
    try {
      if (copy) accounts.noteShared(copy);
    } catch {
      // A full disk has the journal's alarm, and must not end the sharing too.
    }
    // Some node may hold a wrong message at a doubted place, so nothing is confirmed until a checkpoint follows those places.
    if (end.doubtedTo !== undefined) await this.append();
    else this.streamedSeq = seq;
  }
}
