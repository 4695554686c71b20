import type { Cancel, Clock } from '../time/clock';
import { byteOf, maskOf, mergeBytes } from './link';
import type { BitLevels } from './link';

/** `unknown`: the bytes were written, but the station never answered, so it may or may not have acted. */
export type Delivery = 'delivered' | 'unsent' | 'unknown';

/** Everything in one request goes in one message. */
export interface OutputRequest {
  steady?: BitLevels;
  /** Bits to move away from their resting level for `pulseMs`. */
  pulse?: { bits: readonly number[]; pulseMs: number };
  /** Bits whose pulse, if one is running, ends now: a route's request must not outlast its cancellation. */
  cutShort?: readonly number[];
}

/** One message's worth of control bytes. */
export interface Batch {
  readonly pairs: readonly (readonly [number, number])[];
  readonly jobs: readonly { job: Job; phase: Phase }[];
}

/** A job waits for its bits to be at rest in the station, is sent, holds its pulse, and is sent again to end it. */
type Phase = 'waiting' | 'starting' | 'pulsing' | 'ending';

interface Job {
  request: OutputRequest;
  phase: Phase;
  firstSentMs?: number;
  cancelTimer?: Cancel;
  settle(delivery: Delivery): void;
}

const pulsedBits = (job: Job): readonly number[] => job.request.pulse?.bits ?? [];
const bitsOf = (request: OutputRequest): number[] => [
  ...(request.steady?.keys() ?? []),
  ...(request.pulse?.bits ?? []),
];

/**
 * One station's control image. It holds levels and never a backlog, so nothing can be sent late or twice. A bit whose
 * level is not known yet keeps its whole byte off the wire, since no level is a safe guess.
 */
export class Outputs {
  private readonly levels: Map<number, boolean | undefined>;
  private readonly byteCount: number;
  /** What the station is known to hold. A byte is missing while a message that changes it is unanswered. */
  private readonly confirmed = new Map<number, number>();
  /** The last accepted value of each byte since the station came up. */
  private readonly accepted = new Map<number, number>();
  private readonly jobs = new Set<Job>();
  private online = false;

  constructor(
    resting: ReadonlyMap<number, boolean | undefined>,
    private readonly clock: Clock,
    private readonly wake: () => void,
    /** A request that has not been written by then is dropped, since it would arrive too late to be wanted. */
    private readonly writeWithinMs: number,
  ) {
    this.levels = new Map(resting);
    this.byteCount = Math.max(-1, ...[...resting.keys()].map(byteOf)) + 1;
  }

  /** Sets steady levels that the station should already have: those restored from the journal, or adopted. */
  hold(levels: BitLevels): void {
    for (const [bit, level] of levels) this.levels.set(bit, level);
    this.wake();
  }

  /** Why the request cannot go now, if it cannot. */
  obstacle(request: OutputRequest): 'offline' | 'withheld' | 'pulsing' | undefined {
    if (!this.online) return 'offline';
    const bytes = new Set(bitsOf(request).map(byteOf));
    for (const [bit, level] of this.levels) {
      if (level === undefined && bytes.has(byteOf(bit)) && !request.steady?.has(bit)) return 'withheld';
    }
    const busy = this.jobsOn(request.pulse?.bits ?? []).some((job) => job.phase !== 'ending');
    return busy ? 'pulsing' : undefined;
  }

  send(request: OutputRequest): Promise<Delivery> {
    if (this.obstacle(request)) return Promise.resolve('unsent');
    return new Promise((settle) => {
      for (const job of this.jobsOn(request.cutShort ?? [])) this.end(job);
      const job: Job = { request, phase: 'waiting', settle };
      job.cancelTimer = this.clock.after(this.writeWithinMs, () => job.firstSentMs === undefined && this.end(job));
      this.jobs.add(job);
      this.wake();
    });
  }

  /** Stops trying to deliver a request, and ends its pulse if that may have begun. */
  withdraw(request: OutputRequest): void {
    for (const job of this.jobs) if (job.request === request) this.end(job);
    this.wake();
  }

  /** Has the whole image sent again, without disturbing what is in progress. */
  resend(): void {
    this.confirmed.clear();
  }

  get pulseEnding(): boolean {
    return [...this.jobs].some((job) => job.phase === 'ending');
  }

  get pulsing(): boolean {
    return [...this.jobs].some((job) => job.request.pulse);
  }

  /** Whether every control bit has a known level. */
  get complete(): boolean {
    return ![...this.levels.values()].includes(undefined);
  }

  /** The bytes that the station should be sent now; none if it is up to date. */
  next(): Batch {
    for (const job of this.jobs) if (job.phase === 'waiting' && this.mayStart(job)) job.phase = 'starting';
    const jobs = [...this.jobs].filter((job) => job.phase === 'starting' || job.phase === 'ending');
    const asked = new Set(jobs.flatMap((job) => bitsOf(job.request).map(byteOf)));
    const pairs = [...this.image()].filter(([byte, value]) => asked.has(byte) || this.confirmed.get(byte) !== value);
    return { pairs, jobs: jobs.map((job) => ({ job, phase: job.phase })) };
  }

  /** Whether a batch that was checked back still says what is wanted, and so may be executed. */
  current(batch: Batch): boolean {
    return batch.jobs.every(({ job, phase }) => this.jobs.has(job) && job.phase === phase);
  }

  /** The message that makes the batch take effect has been written. */
  written(batch: Batch): void {
    for (const [byte] of batch.pairs) this.confirmed.delete(byte);
    for (const { job } of batch.jobs) job.firstSentMs ??= this.clock.monotonicMs();
  }

  /** The station has accepted the batch. Returns the bits that it changed. */
  delivered(batch: Batch): BitLevels {
    for (const [byte, value] of batch.pairs) this.confirmed.set(byte, value);
    for (const { job, phase } of batch.jobs) {
      if (phase === 'ending') this.jobs.delete(job);
      else if (job.phase === 'starting' && this.jobs.has(job)) this.started(job);
    }
    return mergeBytes(this.accepted, batch.pairs);
  }

  /** The station has come up, or has restarted: it needs the whole image, with every pulse at rest. */
  connect(): void {
    this.disconnect();
    this.online = true;
  }

  /** Drops everything in progress. A steady level that may or may not have arrived becomes unknown again. */
  disconnect(): void {
    this.online = false;
    for (const job of this.jobs) this.end(job);
    this.jobs.clear();
    this.confirmed.clear();
    this.accepted.clear();
  }

  endPulses(): void {
    for (const job of this.jobs) if (job.request.pulse) this.end(job);
    this.wake();
  }

  private jobsOn(bits: readonly number[]): Job[] {
    return [...this.jobs].filter((job) => pulsedBits(job).some((bit) => bits.includes(bit)));
  }

  /** A pulse is an edge, so the station must first be known to hold the resting level. */
  private mayStart(job: Job): boolean {
    const bits = pulsedBits(job);
    return bits.every((bit) => this.accepted.has(byteOf(bit))) && this.jobsOn(bits).every((other) => other === job);
  }

  private started(job: Job): void {
    const { steady, pulse } = job.request;
    for (const [bit, level] of steady ?? []) this.levels.set(bit, level);
    job.cancelTimer?.();
    job.settle('delivered');
    if (!pulse) return void this.jobs.delete(job);
    job.phase = 'pulsing';
    // After a retry we cannot know which attempt arrived. Timing from the first keeps the pulse from growing, and the
    // floor keeps it at least half its length, which is what an axle counter reset accepts.
    const nowMs = this.clock.monotonicMs();
    const leftMs = Math.max((job.firstSentMs ?? nowMs) + pulse.pulseMs - nowMs, pulse.pulseMs * 0.6);
    job.cancelTimer = this.clock.after(leftMs, () => {
      job.phase = 'ending';
      this.wake();
    });
  }

  private end(job: Job): void {
    job.cancelTimer?.();
    const sent = job.firstSentMs !== undefined;
    job.settle(sent ? 'unknown' : 'unsent');
    if (sent) for (const bit of job.request.steady?.keys() ?? []) this.levels.set(bit, undefined);
    if (sent && job.request.pulse) job.phase = 'ending';
    else this.jobs.delete(job);
  }

  private image(): Map<number, number> {
    const levels = new Map(this.levels);
    for (const job of this.jobs) {
      if (job.phase !== 'starting' && job.phase !== 'pulsing') continue;
      for (const [bit, level] of job.request.steady ?? []) levels.set(bit, level);
      for (const bit of pulsedBits(job)) levels.set(bit, !this.levels.get(bit));
    }
    const image = new Map<number, number>();
    for (let byte = 0; byte < this.byteCount; byte++) image.set(byte, 0);
    for (const [bit, level] of levels) if (level) image.set(byteOf(bit), (image.get(byteOf(bit)) ?? 0) | maskOf(bit));
    for (const [bit, level] of levels) if (level === undefined) image.delete(byteOf(bit));
    return image;
  }
}
