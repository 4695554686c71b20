import type { GenisysSettings } from '../../../model/link-settings';
import type { Cancel, Clock } from '../../../util/time/clock';
import type { LinkListener } from '../../link';
import { Outputs } from '../../outputs';
import type { Batch } from '../../outputs';
import { bytePacking, mergeWords } from '../../packing';
import type { LineSpeed } from '../../pulse-timing';
import { Turnaround } from '../../turnaround';
import type { Estimate } from '../../turnaround';
import { looksRestarted, recallFault, reportFault } from './answers';
import { frame, Header, MODE_BYTE } from './frame';
import type { Frame, Pair } from './frame';
import { LateAnswers } from './late-answers';
import type { Exchange } from './line';
import { StationMode } from './mode';
import { Resending } from './resending';
import type { StationSettings } from './settings';

/** The master's dealings with one station: what to ask it next, and what its answers mean. */
export class Station {
  readonly outputs: Outputs;
  status: 'starting' | 'up' | 'failed' = 'starting';
  /** When it should next be polled. */
  dueMs = 0;
  /** Failures since the last good exchange. */
  failures = 0;
  /** An exchange that must be the very next on the line: an execute, or an acknowledgement. */
  followUp: Exchange | undefined;

  private readonly image = new Map<number, number>();
  private recallAtMs = 0;
  private unacknowledged = false;
  private readonly late: LateAnswers;
  private readonly mode: StationMode;
  private readonly resending: Resending;
  private readonly turnaround: Turnaround;
  /** Whether its last answer to a poll was a whole image. Some stations give nothing else. */
  private gaveAll = false;
  /** Whether its last answer to a poll looked like a restart. Some stations' always do. */
  private repeated = false;
  /** Controls whose checkback has not come. A station that has restarted has lost its mode, and acts without an execute. */
  private unechoed: Batch | undefined;
  /** When its last two answers were true. */
  private trueAtMs = { latest: -Infinity, before: -Infinity };
  private askedMs = 0;
  private polledMs = 0;
  private lastFault = 'no answer';
  private cancelStale: Cancel | undefined;
  private pollWaiters: (() => void)[] = [];

  constructor(
    private readonly station: StationSettings,
    private readonly settings: GenisysSettings,
    private readonly clock: Clock,
    private readonly listener: LinkListener,
    private readonly wake: () => void,
    characterMs: number,
  ) {
    this.outputs = new Outputs(station.controls, bytePacking, clock, wake, settings.staleMs, this.speed.bind(this));
    this.mode = new StationMode(settings, this.outputs, clock, (why) =>
      listener.controlsRefused?.(this.address, why, true),
    );
    this.late = new LateAnswers(settings.staleMs, clock);
    this.resending = new Resending(this.outputs, settings.recallMs, clock);
    this.turnaround = new Turnaround(characterMs);
  }

  speed(estimate?: Estimate): LineSpeed {
    const exchangeMs = this.turnaround.controlMs(estimate);
    const { checkback, responseMs } = this.settings;
    return checkback ? { exchangeMs, leadMs: exchangeMs, leadLimitMs: responseMs } : { exchangeMs, leadMs: 0 };
  }

  /** How long its next poll may take. */
  get pollMs(): number {
    return this.turnaround.longestMs(this.recallDue ? 12 + 2 * this.image.size : undefined);
  }

  private get recallDue(): boolean {
    return this.status !== 'up' || this.clock.monotonicMs() >= this.recallAtMs;
  }

  get address(): number {
    return this.station.address;
  }

  /** Starts, or restarts, the wait after which silence fails the station. What is shown was true at `trueAtMs`. */
  watch(trueAtMs = this.clock.monotonicMs()): void {
    this.trueAtMs = { latest: trueAtMs, before: Math.min(trueAtMs, this.trueAtMs.latest) };
    this.cancelStale?.();
    this.cancelStale = this.clock.after(trueAtMs + this.settings.staleMs - this.clock.monotonicMs(), () => {
      this.fail(this.lastFault, this.failures === 0);
      this.wake();
    });
  }

  stop(onlySlow = false): void {
    this.cancelStale?.();
    this.doubtUnechoed();
    if (onlySlow) this.outputs.finishPulses();
    else this.outputs.disconnect();
    this.followUp = undefined;
    for (const resolve of this.pollWaiters.splice(0)) resolve();
  }

  /** One that is `onlySlow` has missed no request, so it is still sent the end of a pulse. */
  fail(reason: string, onlySlow = false): void {
    this.stop(onlySlow);
    this.image.clear();
    this.unacknowledged = false;
    if (this.status === 'failed') return;
    if (this.status === 'up') this.late.missed(this.askedMs);
    this.status = 'failed';
    this.listener.stationFailed(this.address, reason);
  }

  /** Makes its next poll a recall. */
  distrust(): void {
    this.recallAtMs = 0;
  }

  /** It has sent a whole frame that answered nothing. */
  strayed(): void {
    // Its last answer may have been a repeat of the one before, and this the true one.
    const { latest, before } = this.trueAtMs;
    if (this.status === 'up' && latest - before < this.settings.staleMs / 2) this.watch(before);
    this.late.strayed();
    this.resending.mayHaveMisled();
  }

  /** It is asked nothing until then, so that its old answers can run out. */
  get quietUntilMs(): number {
    return this.late.quietUntilMs;
  }

  /** Brings its next poll forward, and resolves when that has been answered. */
  polled(): Promise<void> {
    if (this.status !== 'up') return Promise.resolve();
    this.dueMs = Math.min(this.dueMs, this.clock.monotonicMs());
    return new Promise((resolve) => this.pollWaiters.push(resolve));
  }

  poll(): Exchange {
    if (this.recallDue) return this.request(Header.recall);
    return this.request(this.unacknowledged ? Header.acknowledge : Header.poll);
  }

  /** The exchange that brings the station's controls up to date, if it needs one. */
  controls(): Exchange | undefined {
    if (!this.outputs.connected || this.settings.readOnly || this.outputs.role === 'silent') return undefined;
    const mode = this.mode.toSend();
    const batch = this.outputs.next();
    if (batch.pairs.length === 0 && mode === undefined) return undefined;
    // Only the very last answer can be acknowledged. The station repeats what it has reported.
    this.unacknowledged = false;
    const pairs: Pair[] = [...batch.pairs, ...(mode === undefined ? [] : [[MODE_BYTE, mode] as const])];
    // The manuals do not say whether a change of mode is answered under the old mode or the new, so either will do.
    const mayEcho = this.settings.checkback || mode !== undefined;
    const mayAct = !this.settings.checkback || mode !== undefined;
    if (mayAct) this.outputs.written(batch);
    else this.unechoed = batch;
    return this.exchange(frame(Header.controls, this.address, pairs), {
      fault: (answer) => {
        const echo = answer.header === Header.checkback;
        this.unechoed = undefined;
        if (echo ? !mayEcho : !mayAct) {
          // It has lost its mode, so it may have acted without waiting for an execute.
          this.mode.due = true;
          this.outputs.written(batch);
          return echo ? 'a checkback that was not asked for' : 'no checkback';
        }
        if (!echo) return reportFault(answer, this.station);
        return answer.pairs.flat().join() === pairs.flat().join() ? undefined : 'wrong checkback';
      },
      answered: (answer) => {
        if (answer.header !== Header.checkback) this.controlsAccepted(batch, mode, answer);
        else if (this.outputs.current(batch)) this.execute(batch, mode);
      },
    });
  }

  private doubtUnechoed(): void {
    if (this.unechoed) this.outputs.written(this.unechoed);
    this.unechoed = undefined;
  }

  private execute(batch: Batch, mode: number | undefined): void {
    this.outputs.written(batch);
    this.followUp = this.exchange(frame(Header.execute, this.address), {
      fault: (answer) => reportFault(answer, this.station),
      answered: (answer) => this.controlsAccepted(batch, mode, answer),
    });
  }

  private controlsAccepted(batch: Batch, mode: number | undefined, answer: Frame): void {
    if (mode !== undefined) this.mode.accepted(mode);
    const changed = this.outputs.delivered(batch);
    if (changed.size > 0) this.listener.controls(this.address, changed);
    if (this.status !== 'up') return;
    this.take(answer, Header.controls);
    if (mode !== undefined && this.mode.unconfirmed) this.distrust();
  }

  private request(header: number): Exchange {
    const waiters = this.pollWaiters.length;
    if (header === Header.recall) this.recallAtMs = this.clock.monotonicMs() + this.settings.recallMs;
    return this.exchange(this.pollFrame(header), {
      fault: (answer) =>
        reportFault(answer, this.station) ?? (header === Header.recall ? recallFault(answer, this.station) : undefined),
      answered: (answer) => {
        if (this.status !== 'up' && this.late.owedSinceMs !== undefined) return this.getInStep();
        if (header !== Header.recall) this.notePoll(answer, header);
        this.take(answer, header);
        this.resending.review(this.mode.tellsOfRestarts);
        for (const resolve of this.pollWaiters.splice(0, waiters)) resolve();
        const more = this.unacknowledged || this.pollWaiters.length > 0 || this.recallAtMs === 0;
        this.dueMs = this.clock.monotonicMs() + (more ? 0 : this.settings.pollMs);
        // Some stations look for news only when they are polled, so acknowledgements must not keep putting that off.
        if (header !== Header.acknowledge) this.polledMs = this.clock.monotonicMs();
        else if (!this.unacknowledged) this.dueMs = Math.min(this.dueMs, this.polledMs + this.settings.pollMs);
      },
    });
  }

  private pollFrame(header: number): Frame {
    return { ...frame(header, this.address), secure: header !== Header.poll || this.settings.securePolls };
  }

  private notePoll(answer: Frame, asked: number): void {
    const all = recallFault(answer, this.station) === undefined;
    if (!all || this.gaveAll) this.late.inStep();
    if (this.late.owedSinceMs !== undefined) return;
    const repeats = looksRestarted(answer, this.image);
    if (repeats && !this.repeated && asked === Header.poll) {
      if (!all) this.distrust();
      if (!this.mode.tellsOfRestarts) this.resending.mayHaveRestarted();
    }
    if (asked === Header.poll) this.repeated = repeats;
    this.gaveAll = all;
  }

  /** The answer to a recall may be an old one, so it is used only to begin the check that `LateAnswers` describes. */
  private getInStep(): void {
    let whole = false;
    this.followUp = {
      request: this.pollFrame(this.settings.dialect === 'standard' ? Header.acknowledge : Header.poll),
      fault: (answer) => {
        whole = recallFault(answer, this.station) === undefined;
        return reportFault(answer, this.station) ?? (whole ? 'an old answer' : undefined);
      },
      answered: () => {
        this.late.inStep();
        this.followUp = this.request(Header.recall);
      },
      missed: () => this.late.checkFailed(whole, this.gaveAll),
    };
  }

  private exchange(request: Frame, handlers: { fault: Exchange['fault']; answered(answer: Frame): void }): Exchange {
    return {
      request,
      fault: handlers.fault,
      answered: (answer, { sentMs, characters }) => {
        this.askedMs = sentMs;
        if (this.late.owedSinceMs === undefined) this.turnaround.note(this.clock.monotonicMs() - sentMs, characters);
        this.outputs.timed();
        // Only a whole image can revive a station that went stale while this exchange was open.
        const control = request.header === Header.controls || request.header === Header.execute;
        if (this.status === 'up' || request.header === Header.recall || (control && this.outputs.connected))
          handlers.answered(answer);
      },
      missed: (reason, sentMs) => {
        this.doubtUnechoed();
        // A second acknowledgement could acknowledge data that we never saw, so the retry is a recall.
        this.unacknowledged = false;
        this.distrust();
        this.late.missed(sentMs);
        this.resending.mayHaveRestarted();
        this.dueMs = this.clock.monotonicMs();
        this.lastFault = reason;
        if (++this.failures >= this.settings.attempts) this.fail(reason);
      },
    };
  }

  private take(answer: Frame, asked: number): void {
    const recovered = this.status !== 'up';
    this.status = 'up';
    this.failures = 0;
    this.lastFault = 'no answer';
    // While a recall is owed, changes may have been missed, so other answers do not make the image any fresher.
    if (asked === Header.recall || this.recallAtMs !== 0) this.watch(this.late.owedSinceMs ?? this.askedMs);
    if (recovered) {
      this.outputs.connect();
      this.mode.reset();
      this.resending.reset();
    }
    const mode = answer.pairs.find(([byte]) => byte === MODE_BYTE);
    if (mode && this.mode.take(mode[1]) && asked !== Header.recall) this.distrust();

    const reported = answer.header === Header.indications;
    if (reported || asked === Header.acknowledge)
      this.unacknowledged = reported && this.settings.dialect === 'standard';
    // A station with news on every answer has its further acknowledgements in rotation, so others get their turn.
    if (reported && this.unacknowledged && asked !== Header.acknowledge)
      this.followUp = this.request(Header.acknowledge);

    const changed = mergeWords(
      bytePacking,
      this.image,
      answer.pairs.filter(([byte]) => byte !== MODE_BYTE),
    );
    if (changed.size > 0 || asked === Header.recall) {
      this.listener.indications(this.address, changed, asked === Header.recall);
    }
    if (recovered) this.listener.stationUp(this.address);
  }
}
