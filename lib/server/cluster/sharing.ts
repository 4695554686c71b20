import type { Entry } from '../../railway/journal/events';
import { every, within } from '../../util/time/clock';
import type { Cancel, Clock } from '../../util/time/clock';
import type { Replicator } from '../core/recorder';
import { DirectSender } from './direct';
import type { DirectSenderOptions } from './direct';
import type { Publisher } from './publisher';

/** A stream that takes longer than this is not waited for. */
const LATE_MS = 50;
/** The standbys are sent this much of what the stream has already, since they may not have read it. */
const OVERLAP_MS = 1000;
/** How long a command waits: more than one round of an election, but not so long that the signaller's choice is stale. */
const WAIT_MS = 11_500;

export interface SharingOptions extends Pick<DirectSenderOptions, 'nodes' | 'writer' | 'standbys'> {
  publisher: Pick<Publisher, 'seq' | 'streamedSeq' | 'delayMs' | 'sendingFrom' | 'take' | 'streamed'>;
  /** Whether this server still holds the lease. */
  held(): boolean;
  clock: Clock;
}

interface Waiter {
  seq: number;
  resolve?: (shared: true) => void;
}

/** Gets entries to whichever server would take over: by the stream, or else directly. */
export class Sharing implements Replicator {
  private readonly direct: DirectSender;
  private readonly waiting = new Set<Waiter>();
  private readonly timers: Cancel[];

  constructor(private readonly options: SharingOptions) {
    const { publisher, clock } = options;
    this.direct = new DirectSender({
      ...options,
      seq: publisher.seq,
      streamedSeq: () => publisher.streamedSeq,
      acknowledged: () => this.release(),
    });
    let readSeq = publisher.seq;
    this.timers = [
      every(clock, LATE_MS, () => this.sendIfLate()),
      every(clock, OVERLAP_MS, () => {
        this.direct.forget(readSeq);
        readSeq = publisher.streamedSeq;
      }),
    ];
  }

  /** While the stream is later than `lateMs`, the time of the oldest entry that a takeover would lack. */
  unsharedFrom(lateMs: number): number {
    const { publisher, clock } = this.options;
    const { seq } = this.direct;
    if (publisher.delayMs <= lateMs || seq === publisher.seq) return Infinity;
    if (seq <= publisher.streamedSeq) return publisher.sendingFrom;
    const from = this.direct.timeAfter(seq) ?? publisher.sendingFrom;
    return clock.wallMs() - from > lateMs ? from : Infinity;
  }

  take(entry: Entry, objects: readonly string[]): void {
    this.options.publisher.take(entry, objects);
    this.direct.take(entry, objects);
  }

  async shared(limitMs = WAIT_MS): Promise<boolean> {
    const { publisher, clock } = this.options;
    const waiter: Waiter = { seq: publisher.seq };
    const acknowledged = new Promise<boolean>((resolve) => (waiter.resolve = resolve));
    this.waiting.add(waiter);
    const streamed = publisher.streamed();
    this.release();
    this.sendIfLate();
    return within(clock, limitMs, Promise.race([streamed, acknowledged]), false).finally(() =>
      this.waiting.delete(waiter),
    );
  }

  sharedWithAccounts(): Promise<boolean> {
    const { publisher, clock } = this.options;
    return within(clock, WAIT_MS, publisher.streamed(), false);
  }

  stop(): void {
    for (const cancel of this.timers) cancel();
  }

  private sendIfLate(): void {
    if (this.options.publisher.delayMs > LATE_MS && this.options.held()) this.direct.send();
  }

  private release(): void {
    const { seq } = this.direct;
    if (this.options.held()) for (const waiter of this.waiting) if (waiter.seq <= seq) waiter.resolve?.(true);
  }
}
