import type { Cancel, Clock } from '../util/time/clock';
import { ControlLevels } from './control-levels';
import type { BitLevels } from './link';
import { mergeWords } from './packing';
import type { Packing } from './packing';
import { fitsLimits, hurryEnd, isLongEnough, planEnd } from './pulse-timing';
import type { LineSpeed, Pulse, PulseEnd, PulseStart } from './pulse-timing';
import type { Estimate } from './turnaround';

/** `unknown`: the bytes were written, but the station never answered, so it may or may not have acted. */
export type Delivery = 'delivered' | 'unsent' | 'unknown';

/** Everything in one request goes in one message. */
export interface OutputRequest {
  steady?: BitLevels;
  pulse?: Pulse;
  /** Bits whose pulse, if one is running, ends now: a route's request must not outlast its cancellation. */
  cutShort?: readonly number[];
  /** It only makes the railway safer, so it goes ahead of other controls that are waiting their turn. */
  urgent?: boolean;
}

export type Obstacle = 'offline' | 'withheld' | 'pulsing' | 'slow';

/** A standby side is `following` the steady levels with no pulses, held `off` with every output low, or not written to. */
export type OutputRole = 'driving' | 'following' | 'off' | 'silent';

/** One message's worth of control words. */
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
  lastSentMs?: number;
  began?: PulseStart;
  end?: PulseEnd;
  cancelTimer?: Cancel;
  settle(delivery: Delivery): void;
}

const pulsedBits = (job: Job): readonly number[] => job.request.pulse?.bits ?? [];

/** What one station is to be sent. It holds levels and never a backlog, so nothing can be sent late or twice. */
export class Outputs {
  private readonly levels: ControlLevels;
  /** What the station is known to hold. A word is missing while a message that changes it is unanswered. */
  private readonly confirmed = new Map<number, number>();
  /** The last accepted value of each word since the station came up. */
  private readonly accepted = new Map<number, number>();
  private readonly jobs = new Set<Job>();
  private online = false;
  private resendDue = false;
  /** The station has failed for being slow, and is written to only to end the pulses that had begun. */
  private finishing = false;
  /** The station says that it holds no controls, or would not say so and may have restarted. */
  mayBeEmpty = false;
  private assigned: OutputRole = 'driving';
  /** It has come up or changed its role, and has not begun to be driven yet. */
  private joining = true;
  /** Whether it may begin. Another side of the same station can have reason to keep it waiting. */
  mayJoin = (): boolean => true;

  constructor(
    resting: ReadonlyMap<number, boolean | undefined>,
    private readonly packing: Packing,
    private readonly clock: Clock,
    private readonly wake: () => void,
    /** A request that has not been written by then is dropped, since it would arrive too late to be wanted. */
    private readonly writeWithinMs: number,
    private readonly speed: (estimate?: Estimate) => LineSpeed,
  ) {
    this.levels = new ControlLevels(resting, packing);
  }

  /** Sets steady levels that the station should already have: those restored from the journal, or adopted. */
  hold(levels: ReadonlyMap<number, boolean | undefined>): void {
    for (const [bit, level] of levels) this.levels.set(bit, level);
    this.wake();
  }

  get role(): OutputRole {
    return this.assigned;
  }

  setRole(role: OutputRole): void {
    if (role === this.assigned) return;
    this.assigned = role;
    this.forget();
    this.wake();
  }

  get connected(): boolean {
    return this.online;
  }

  /** Whether what is sent here can reach the railway. */
  get driving(): boolean {
    return this.online && !this.finishing && this.role === 'driving' && this.joined();
  }

  /** Whether the station has taken every word that can be sent, since it came up or its role changed. */
  get loaded(): boolean {
    if (this.role === 'driving' && !this.driving) return false;
    if (this.accepted.size === this.levels.words.length) return this.online;
    return this.online && [...this.image().keys()].every((word) => this.accepted.has(word));
  }

  /** How much longer the request's pulse will last; 0 unless the station has accepted its start. */
  pulseLeftMs(request: OutputRequest): number {
    const job = [...this.jobs].find((each) => each.request === request && each.phase === 'pulsing');
    return Math.max(0, (job?.end?.dueMs ?? -Infinity) - this.clock.monotonicMs());
  }

  /** When the line will be needed for the pulses that may have begun. */
  pulseEnds(): PulseEnd[] {
    return [...this.jobs].flatMap(({ end, phase }) => (end && phase !== 'ending' ? end : []));
  }

  /** The station has just been timed. If it has turned slow, the ends of its pulses are brought forward. */
  timed(): void {
    for (const job of this.jobs) {
      const { phase, end, began, request } = job;
      if (phase !== 'pulsing' || !end || !began || !request.pulse) continue;
      const sooner = hurryEnd(request.pulse, this.speed('longest'), began, end);
      if (sooner.dueMs < end.dueMs || sooner.latestMs < end.latestMs) this.endAt(job, sooner);
    }
  }

  /** For each pulse that is being ended, the last moment at which that could be tried again. */
  endRetriesMs(): number[] {
    return [...this.jobs].flatMap(({ end, phase }) => (end && phase === 'ending' ? end.latestMs : []));
  }

  /** Whether its controls could be sent and answered before the line is needed for the end of a pulse. */
  hasTimeBefore({ latestMs }: PulseEnd): boolean {
    // A start that went unanswered must be tried again, or given up, at once.
    if (latestMs === Infinity || this.pulseEnds().some(({ dueMs }) => dueMs === Infinity)) return true;
    const { exchangeMs, leadMs } = this.speed('longest');
    return this.clock.monotonicMs() + leadMs + exchangeMs <= latestMs;
  }

  /** Why the request cannot go now, if it cannot. */
  obstacle(request: OutputRequest): Obstacle | undefined {
    if (!this.driving) return 'offline';
    const words = new Set(this.wordsOf(request));
    const inTheWay = (bit: number): boolean => words.has(this.packing.wordOf(bit)) && !request.steady?.has(bit);
    if (this.levels.unknownBits().some(inTheWay)) return 'withheld';
    const busy = this.jobsOn(request.pulse?.bits ?? []).some((job) => job.phase !== 'ending');
    if (busy) return 'pulsing';
    // A signal must be put to stop even if the pulse that does it is too long.
    return request.pulse && !request.urgent && !fitsLimits(request.pulse, this.speed()) ? 'slow' : undefined;
  }

  send(request: OutputRequest): Promise<Delivery> {
    if (this.obstacle(request)) return Promise.resolve('unsent');
    return new Promise((settle) => {
      for (const job of this.jobsOn(request.cutShort ?? [])) this.end(job);
      if (this.speed().leadMs > 0) this.endResets();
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

  /** Has the whole image sent again. That waits for pulses to end, or a station that has restarted would get a second. */
  resend(): void {
    this.resendDue = true;
  }

  get pulseEnding(): boolean {
    return [...this.jobs].some((job) => job.phase === 'ending');
  }

  get pulsing(): boolean {
    return [...this.jobs].some((job) => job.request.pulse);
  }

  /** Whether every control bit has a known level. */
  get complete(): boolean {
    return (
      this.role === 'off' || ((this.role === 'following' || this.joined()) && this.levels.unknownBits().length === 0)
    );
  }

  /** The words that the station should be sent now; none if it is up to date. */
  next(): Batch {
    if (this.resendDue && !this.pulsing) {
      this.resendDue = false;
      this.confirmed.clear();
    }
    if (this.pulseEnding) this.endResets(this.speed('longest').exchangeMs);
    for (const job of this.jobs) {
      if (job.phase === 'waiting' && this.mayStart(job)) job.phase = 'starting';
      else if (job.phase === 'starting') this.stopRetryingIfLate(job);
    }
    const jobs = [...this.jobs].filter((job) => job.phase === 'starting' || job.phase === 'ending');
    const asked = new Set(jobs.flatMap((job) => this.wordsOf(job.request)));
    const pairs = [...this.image()].filter(
      ([word, value]) => asked.has(word) || (!this.finishing && this.confirmed.get(word) !== value),
    );
    return { pairs, jobs: jobs.map((job) => ({ job, phase: job.phase })) };
  }

  /** Whether a batch that was checked back still says what is wanted, and so may be executed. */
  current(batch: Batch): boolean {
    return batch.jobs.every(({ job, phase }) => this.jobs.has(job) && job.phase === phase);
  }

  /** The message that makes the batch take effect has been written. */
  written(batch: Batch): void {
    for (const [word] of batch.pairs) this.confirmed.delete(word);
    for (const { job, phase } of batch.jobs) {
      job.lastSentMs = this.clock.monotonicMs();
      job.firstSentMs ??= job.lastSentMs;
      const { pulse } = job.request;
      if (pulse && phase === 'starting')
        job.end = {
          ...planEnd(pulse, this.speed(), { fromMs: job.firstSentMs, byMs: job.firstSentMs }),
          dueMs: Infinity,
        };
    }
  }

  /** The station has accepted the batch. Returns the bits that it changed. */
  delivered(batch: Batch): BitLevels {
    for (const [word, value] of batch.pairs) this.confirmed.set(word, value);
    for (const { job, phase } of batch.jobs) {
      if (phase === 'ending') this.jobs.delete(job);
      else if (job.phase === 'starting' && this.jobs.has(job)) this.started(job);
    }
    const changed = mergeWords(this.packing, this.accepted, batch.pairs);
    if (this.finishing && this.jobs.size === 0) this.disconnect();
    return changed;
  }

  /** The station has come up, or has restarted: it needs the whole image, with every pulse at rest. */
  connect(): void {
    if (this.finishing) this.resend();
    else this.disconnect();
    this.finishing = false;
    this.online = true;
  }

  /** As `disconnect`, for a station that may still answer. A pulse that it has begun is ended on time. */
  finishPulses(): void {
    for (const job of this.jobs) {
      if (job.phase === 'starting' && job.request.pulse && job.lastSentMs !== undefined)
        this.stopRetrying(job, job.request.pulse, job.lastSentMs);
      else if (job.phase === 'waiting' || job.phase === 'starting') this.end(job);
    }
    this.finishing = this.online && this.jobs.size > 0;
    if (!this.finishing) this.disconnect();
  }

  /** Drops everything in progress. A steady level that may or may not have arrived becomes unknown again. */
  disconnect(): void {
    this.online = this.mayBeEmpty = false;
    this.forget();
  }

  endPulses(): void {
    for (const job of this.jobs) if (job.request.pulse) this.end(job);
    this.wake();
  }

  /**
   * Ends each reset that is long enough, and due within `withinMs`, with a message that is going anyway and would hold the line past
   * its time: another pulse's end, or with a checkback any control, since that takes two exchanges.
   */
  private endResets(withinMs = Infinity): void {
    const nowMs = this.clock.monotonicMs();
    for (const job of this.jobs) {
      const { phase, began, request, end } = job;
      const due = phase === 'pulsing' && (end?.dueMs ?? Infinity) - nowMs <= withinMs;
      if (due && began && request.pulse && isLongEnough(request.pulse, began, nowMs)) this.end(job);
    }
  }

  private joined(): boolean {
    this.joining &&= !this.mayJoin();
    return !this.joining;
  }

  private forget(): void {
    this.joining = true;
    if (this.finishing) this.online = false;
    this.resendDue = this.finishing = false;
    for (const job of this.jobs) this.end(job);
    this.jobs.clear();
    this.confirmed.clear();
    this.accepted.clear();
  }

  private wordsOf({ steady, pulse }: OutputRequest): number[] {
    return [...(steady?.keys() ?? []), ...(pulse?.bits ?? [])].map((bit) => this.packing.wordOf(bit));
  }

  private jobsOn(bits: readonly number[]): Job[] {
    return [...this.jobs].filter((job) => pulsedBits(job).some((bit) => bits.includes(bit)));
  }

  /** A pulse is an edge, so the station must first be known to hold the resting level. */
  private mayStart(job: Job): boolean {
    const bits = pulsedBits(job);
    return (
      bits.every((bit) => this.accepted.has(this.packing.wordOf(bit))) &&
      this.jobsOn(bits).every((other) => other === job)
    );
  }

  private started(job: Job): void {
    const { steady, pulse } = job.request;
    for (const [bit, level] of steady ?? []) this.levels.set(bit, level);
    job.cancelTimer?.();
    job.settle('delivered');
    if (pulse) this.awaitEnd(job, pulse, this.clock.monotonicMs());
    else this.jobs.delete(job);
  }

  /** Any attempt may have been the one that arrived. Once a further one could not be ended in time, none is made. */
  private stopRetryingIfLate(job: Job): void {
    const { request, firstSentMs, lastSentMs } = job;
    if (!request.pulse || request.urgent || firstSentMs === undefined || lastSentMs === undefined) return;
    const speed = this.speed();
    if (!fitsLimits(request.pulse, speed, this.clock.monotonicMs() + speed.leadMs - firstSentMs))
      this.stopRetrying(job, request.pulse, lastSentMs);
  }

  private stopRetrying(job: Job, pulse: Pulse, lastSentMs: number): void {
    job.cancelTimer?.();
    job.settle('unknown');
    this.awaitEnd(job, pulse, lastSentMs);
    // Its words count as sent until the pulse is ended, which sends them whatever the station holds.
    const words = this.wordsOf(job.request);
    for (const [word, value] of this.image()) if (words.includes(word)) this.confirmed.set(word, value);
  }

  private awaitEnd(job: Job, pulse: Pulse, beganByMs: number): void {
    job.phase = 'pulsing';
    job.began = { fromMs: job.firstSentMs ?? beganByMs, byMs: beganByMs };
    this.endAt(job, planEnd(pulse, this.speed(), job.began));
  }

  private endAt(job: Job, end: PulseEnd): void {
    job.end = end;
    job.cancelTimer?.();
    job.cancelTimer = this.clock.after(end.dueMs - this.clock.monotonicMs(), () => {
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

  private image(): ReadonlyMap<number, number> {
    if (this.role === 'off') return new Map(this.levels.words.map((word) => [word, 0]));
    if (this.role === 'silent' || !(this.role === 'following' ? this.mayJoin() : this.joined())) return new Map();
    if (this.jobs.size === 0) return this.levels.image();
    const changed = new Map<number, boolean>();
    for (const job of this.jobs) {
      if (job.phase !== 'starting' && job.phase !== 'pulsing') continue;
      for (const [bit, level] of job.request.steady ?? []) changed.set(bit, level);
      for (const bit of pulsedBits(job)) changed.set(bit, !this.levels.get(bit));
    }
    return this.levels.image(changed);
  }
}
