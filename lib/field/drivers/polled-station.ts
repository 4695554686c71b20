import type { PollSettings } from '../../model/link-settings';
import type { Cancel, Clock } from '../../util/time/clock';
import { mergeLevels, Readings } from '../link';
import type { BitLevels, LinkListener } from '../link';
import type { Outputs } from '../outputs';
import type { Turnaround } from '../turnaround';
import { nextPollMs } from './poll-beat';
import type { CallTerms } from './session';

/** A station that has refused its controls is offered them again this often. */
const REFUSED_RETRY_MS = 2000;
/** Nothing tells of a restart that falls between two scans, so the controls are sent again this often. */
const RESEND_MS = 30_000;

/** One reading of every part of a station. Only a whole one is reported, so a health bit is never behind its data. */
interface Scan {
  part: number;
  beganMs: number;
  /** Those that differ from the image. */
  levels: Map<number, boolean>;
  /** Whether a recall had been asked for before it began. */
  recall: boolean;
  /** How many of the waiters were there when it began. */
  waiters: number;
  /** For each part, which of its driver's readings it was. */
  counts: number[];
}

/** What a polled link knows of one station. */
export class PolledStation {
  status: 'starting' | 'up' | 'failed' = 'starting';
  dueMs = 0;
  /** Failures since the last whole scan or accepted write. */
  failures = 0;
  private readonly image = new Map<number, boolean>();
  private scan: Scan | undefined;
  /** Those of the scan that the image is from. */
  private counts: number[] = [];
  /** How many characters each part's exchange had. */
  private readonly characters: number[] = [];
  private resendAtMs = 0;
  private recallWanted = false;
  private refusal: string | undefined;
  private lastFault = 'no answer';
  private waiters: (() => void)[] = [];
  private cancelStale: Cancel | undefined;
  private cancelRetry: Cancel | undefined;

  constructor(
    readonly address: number,
    private readonly parts: readonly (readonly number[])[],
    readonly outputs: Outputs,
    readonly turnaround: Turnaround,
    private readonly settings: PollSettings & { phase?: number },
    private readonly clock: Clock,
    private readonly listener: LinkListener,
  ) {}

  /** How long its next read may take. */
  get readMs(): number {
    return this.turnaround.longestMs(this.characters[this.scan?.part ?? 0]);
  }

  /** Starts, or restarts, the wait after which silence fails the station. What is shown was true at `trueAtMs`. */
  watch(trueAtMs = this.clock.monotonicMs()): void {
    const leftMs = trueAtMs + this.settings.staleMs - this.clock.monotonicMs();
    this.cancelStale?.();
    this.cancelStale = this.clock.after(leftMs, () => this.fail(this.lastFault, this.failures === 0));
  }

  stop(onlySlow = false): void {
    this.cancelStale?.();
    this.cancelRetry?.();
    if (onlySlow) this.outputs.finishPulses();
    else this.outputs.disconnect();
    this.scan = undefined;
    for (const resolve of this.waiters.splice(0)) resolve();
  }

  /** One that is `onlySlow` has missed no request, so it is still sent the end of a pulse. */
  fail(reason: string, onlySlow = false): void {
    this.stop(onlySlow);
    this.image.clear();
    this.counts = [];
    if (this.status === 'failed') return;
    this.status = 'failed';
    this.listener.stationFailed(this.address, reason);
  }

  /** Brings its next scan forward, and resolves when that is done. */
  scanned(recall: boolean): Promise<void> {
    this.recallWanted ||= recall;
    if (this.status !== 'up') return Promise.resolve();
    this.dueMs = Math.min(this.dueMs, this.clock.monotonicMs());
    return new Promise((resolve) => this.waiters.push(resolve));
  }

  /** The bits to read next, and what to do with the answer. `take` returns what is wrong with it, if anything. */
  nextPart(): { bits: readonly number[]; take(levels: BitLevels): string | undefined; timed: CallTerms['timed'] } {
    const scan = (this.scan ??= {
      part: 0,
      beganMs: this.clock.monotonicMs(),
      levels: new Map(),
      recall: this.recallWanted,
      waiters: this.waiters.length,
      counts: [],
    });
    if (scan.part === 0) this.recallWanted = false;
    const bits = this.parts[scan.part] ?? [];
    return {
      bits,
      take: (levels) => (this.scan === scan ? this.take(scan, bits, levels) : undefined),
      timed: (elapsedMs, characters) => {
        this.characters[scan.part] = characters;
        this.turnaround.note(elapsedMs, characters);
        this.outputs.timed();
      },
    };
  }

  missed(reason: string): void {
    this.recallWanted ||= this.scan?.recall === true;
    this.scan = undefined;
    this.lastFault = reason;
    // It may have been restarting.
    this.resendAtMs = 0;
    this.dueMs = this.clock.monotonicMs() + (this.status === 'up' ? 0 : this.settings.pollMs);
    if (++this.failures >= this.settings.attempts) this.fail(reason);
  }

  written(changed: BitLevels): void {
    this.failures = 0;
    if (changed.size > 0) this.listener.controls(this.address, changed);
    this.setRefusal(undefined);
  }

  /** Its indications are still good, so it stays up, with its controls out of use. */
  refused(reason: string): void {
    this.outputs.disconnect();
    this.cancelRetry = this.clock.after(REFUSED_RETRY_MS, () => this.outputs.connect());
    this.setRefusal(reason);
  }

  private setRefusal(reason: string | undefined): void {
    if (reason === this.refusal) return;
    this.refusal = reason;
    this.listener.controlsRefused?.(this.address, reason);
  }

  private take(scan: Scan, bits: readonly number[], levels: BitLevels): string | undefined {
    const next = levels instanceof Readings && levels.count === (this.counts[scan.part] ?? NaN) + 1;
    if (levels instanceof Readings) scan.counts[scan.part] = levels.count;
    for (const bit of next ? levels.changed : bits) {
      const level: unknown = levels instanceof Map ? levels.get(bit) : undefined;
      if (typeof level !== 'boolean') return `the answer lacks bit ${bit}`;
      if (level === this.image.get(bit)) scan.levels.delete(bit);
      else scan.levels.set(bit, level);
    }
    if (++scan.part < this.parts.length) return undefined;

    const nowMs = this.clock.monotonicMs();
    const scanMs = Math.round(nowMs - scan.beganMs);
    if (scanMs >= this.settings.staleMs) return `reading it takes ${scanMs} ms, which is more than staleMs`;

    const recovered = this.status !== 'up';
    const waiters = this.waiters.splice(0, scan.waiters);
    this.scan = undefined;
    this.status = 'up';
    this.failures = 0;
    this.lastFault =
      2 * scanMs < this.settings.staleMs ? 'no answer' : `reading it takes ${scanMs} ms, too long for staleMs`;
    this.dueMs = this.waiters.length > 0 ? nowMs : nextPollMs(nowMs, this.settings.pollMs, this.settings.phase);
    this.watch(scan.beganMs);
    if (recovered || nowMs >= this.resendAtMs) {
      this.resendAtMs = nowMs + RESEND_MS;
      if (recovered) this.outputs.connect();
      else this.outputs.resend();
      this.outputs.mayBeEmpty ||= !recovered;
    }
    this.counts = scan.counts;
    const changed = mergeLevels(this.image, scan.levels);
    const recall = recovered || scan.recall;
    if (changed.size > 0 || recall) this.listener.indications(this.address, changed, recall);
    if (recovered) this.listener.stationUp(this.address);
    for (const resolve of waiters) resolve();
    return undefined;
  }
}
