import type { Cancel, Clock } from '../../time/clock';
import type { LinkListener } from '../link';
import { Outputs } from '../outputs';
import type { Batch } from '../outputs';
import { bytePacking, mergeWords } from '../packing';
import { frame, Header, Mode, MODE_BYTE } from './frame';
import type { Frame, Pair } from './frame';
import type { Exchange } from './line';
import { wantedMode } from './settings';
import type { GenisysSettings, StationSettings } from './settings';

/** A station that will not take our mode is told again no more often than this, so that polling goes on. */
const MODE_RETRY_MS = 1000;
const MODE_BITS = Mode.databaseComplete | Mode.checkback | Mode.securePollsOnly | Mode.commonControl;

const isComplete = (mode: number): boolean => (mode & Mode.databaseComplete) !== 0;
const hex = (byte: number): string => byte.toString(16).toUpperCase();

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
  private modeDue = false;
  /** The mode that it last reported, and whether that has yet to be put right. */
  private reported: { mode: number; wrong: boolean } | undefined;
  private modeSent: { value: number; atMs: number } | undefined;
  private lastFault = 'no answer';
  private cancelStale: Cancel | undefined;
  private pollWaiters: (() => void)[] = [];

  constructor(
    private readonly station: StationSettings,
    private readonly settings: GenisysSettings,
    private readonly clock: Clock,
    private readonly listener: LinkListener,
    private readonly wake: () => void,
  ) {
    this.outputs = new Outputs(station.controls, bytePacking, clock, wake, settings.staleMs);
  }

  get address(): number {
    return this.station.address;
  }

  /** Starts, or restarts, the wait after which silence fails the station. */
  watch(): void {
    this.cancelStale?.();
    this.cancelStale = this.clock.after(this.settings.staleMs, () => {
      this.fail(this.lastFault);
      this.wake();
    });
  }

  stop(): void {
    this.cancelStale?.();
    this.outputs.disconnect();
    this.followUp = undefined;
    for (const resolve of this.pollWaiters.splice(0)) resolve();
  }

  fail(reason: string): void {
    this.stop();
    this.image.clear();
    this.unacknowledged = false;
    if (this.status === 'failed') return;
    this.status = 'failed';
    this.listener.stationFailed(this.address, reason);
  }

  /** Makes its next poll a recall. */
  distrust(): void {
    this.recallAtMs = 0;
  }

  /** Brings its next poll forward, and resolves when that has been answered. */
  polled(): Promise<void> {
    if (this.status !== 'up') return Promise.resolve();
    this.dueMs = Math.min(this.dueMs, this.clock.monotonicMs());
    return new Promise((resolve) => this.pollWaiters.push(resolve));
  }

  poll(): Exchange {
    if (this.status !== 'up' || this.clock.monotonicMs() >= this.recallAtMs) return this.request(Header.recall);
    return this.request(this.unacknowledged ? Header.acknowledge : Header.poll);
  }

  /** The exchange that brings the station's controls up to date, if it needs one. */
  controls(): Exchange | undefined {
    if (this.status !== 'up' || this.settings.readOnly || this.outputs.role === 'silent') return undefined;
    this.correctMode();
    const batch = this.outputs.next();
    const mode = this.modeToSend();
    if (batch.pairs.length === 0 && mode === undefined) return undefined;
    const pairs: Pair[] = [...batch.pairs, ...(mode === undefined ? [] : [[MODE_BYTE, mode] as const])];
    // The manuals do not say whether a change of mode is answered under the old mode or the new, so either will do.
    const mayEcho = this.settings.checkback || mode !== undefined;
    const mayAct = !this.settings.checkback || mode !== undefined;
    if (mayAct) this.outputs.written(batch);
    return this.exchange(frame(Header.controls, this.address, pairs), {
      fault: (answer) => {
        const echo = answer.header === Header.checkback;
        if (echo ? !mayEcho : !mayAct) {
          // It has lost its mode, so it may have acted without waiting for an execute.
          this.modeDue = true;
          this.outputs.written(batch);
          return echo ? 'a checkback that was not asked for' : 'no checkback';
        }
        if (!echo) return this.reportFault(answer);
        return answer.pairs.flat().join() === pairs.flat().join() ? undefined : 'wrong checkback';
      },
      answered: (answer) => {
        if (answer.header !== Header.checkback) this.controlsAccepted(batch, mode, answer);
        else if (this.outputs.current(batch)) this.execute(batch, mode);
      },
    });
  }

  private execute(batch: Batch, mode: number | undefined): void {
    this.outputs.written(batch);
    this.followUp = this.exchange(frame(Header.execute, this.address), {
      fault: (answer) => this.reportFault(answer),
      answered: (answer) => this.controlsAccepted(batch, mode, answer),
    });
  }

  private controlsAccepted(batch: Batch, mode: number | undefined, answer: Frame): void {
    if (mode !== undefined) {
      this.modeDue = false;
      if (this.reported) this.reported.wrong = false;
      this.modeSent = { value: mode, atMs: this.clock.monotonicMs() };
    }
    const changed = this.outputs.delivered(batch);
    if (changed.size > 0) this.listener.controls(this.address, changed);
    this.take(answer, Header.controls);
  }

  private modeToSend(): number | undefined {
    const wanted = this.wantedMode();
    return this.modeDue || (this.modeSent && this.modeSent.value !== wanted) ? wanted : undefined;
  }

  private request(header: number): Exchange {
    const secure = header !== Header.poll || this.settings.securePolls;
    const waiters = this.pollWaiters.length;
    if (header === Header.recall) this.recallAtMs = this.clock.monotonicMs() + this.settings.recallMs;
    return this.exchange(
      { ...frame(header, this.address), secure },
      {
        fault: (answer) =>
          this.reportFault(answer) ?? (header === Header.recall ? this.recallFault(answer) : undefined),
        answered: (answer) => {
          this.take(answer, header);
          for (const resolve of this.pollWaiters.splice(0, waiters)) resolve();
          const more = this.unacknowledged || this.pollWaiters.length > 0 || this.recallAtMs === 0;
          this.dueMs = this.clock.monotonicMs() + (more ? 0 : this.settings.pollMs);
        },
      },
    );
  }

  private exchange(request: Frame, handlers: Pick<Exchange, 'fault' | 'answered'>): Exchange {
    return {
      request,
      fault: handlers.fault,
      answered: (answer) => {
        // Only a whole image can revive a station that went stale while this exchange was open.
        if (this.status === 'up' || request.header === Header.recall) handlers.answered(answer);
      },
      missed: (reason) => {
        // A second acknowledgement could acknowledge data that we never saw, so the retry is a recall.
        this.unacknowledged = false;
        this.distrust();
        this.dueMs = this.clock.monotonicMs();
        this.lastFault = reason;
        if (++this.failures >= this.settings.attempts) this.fail(reason);
      },
    };
  }

  private reportFault({ header, pairs }: Frame): string | undefined {
    if (header !== Header.nothingToReport && header !== Header.indications) return `unexpected ${hex(header)}`;
    const stray = pairs.find(([byte]) => byte > this.station.maxByte && byte !== MODE_BYTE);
    return stray && `byte ${stray[0]} is beyond the station's last`;
  }

  private recallFault({ header, pairs }: Frame): string | undefined {
    if (header !== Header.indications) return 'no indications in the recall';
    const given = new Set(pairs.map(([byte]) => byte));
    const missing = [...this.station.indicationBytes].find((byte) => !given.has(byte));
    return missing === undefined ? undefined : `the recall lacks byte ${missing}, which the bit list uses`;
  }

  private take(answer: Frame, asked: number): void {
    const recovered = this.status !== 'up';
    this.status = 'up';
    this.failures = 0;
    this.lastFault = 'no answer';
    this.watch();
    if (recovered) {
      this.outputs.connect();
      this.modeDue = this.settings.modeByte;
      this.modeSent = this.reported = undefined;
    }
    const mode = answer.pairs.find(([byte]) => byte === MODE_BYTE);
    if (mode) this.takeMode(mode[1], asked);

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

  /** A station whose database is complete keeps that bit while some of our levels are still being learned. */
  private wantedMode(): number {
    return wantedMode(this.settings, this.outputs.complete || isComplete(this.reported?.mode ?? 0));
  }

  private takeMode(mode: number, asked: number): void {
    const restarted = isComplete(this.reported?.mode ?? 0) && !isComplete(mode);
    this.reported = { mode, wrong: false };
    this.reported.wrong = (mode & MODE_BITS) !== this.wantedMode();
    if (!restarted) return;
    this.outputs.connect();
    this.modeSent = undefined;
    if (asked !== Header.recall) this.distrust();
  }

  private correctMode(): void {
    if (!this.reported?.wrong || this.clock.monotonicMs() - (this.modeSent?.atMs ?? -Infinity) < MODE_RETRY_MS) return;
    this.modeDue = true;
    if (!isComplete(this.reported.mode)) this.outputs.resend();
  }
}
