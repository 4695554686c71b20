import type { GenisysSettings } from '../../../model/link-settings';
import type { Clock } from '../../../util/time/clock';
import type { Outputs } from '../../outputs';
import { hexOf } from './answers';
import { Mode } from './frame';
import { wantedMode } from './settings';

/** A station that does not take our mode is told again this often and this many times, and is then reported. */
const RETRY_MS = 1000;
const TRIES = 3;
const MODE_BITS = Mode.databaseComplete | Mode.checkback | Mode.securePollsOnly | Mode.commonControl;

const isComplete = (mode: number | undefined): boolean => ((mode ?? 0) & Mode.databaseComplete) !== 0;

/** One station's mode byte: what it has reported, and when it must be told ours. */
export class StationMode {
  /** Ours goes with the next controls. */
  due = false;
  private reported: number | undefined;
  /** It has reported a mode other than ours since it was last told. */
  private wrong = false;
  private sent: { value: number; atMs: number } | undefined;
  private tries = 0;
  private fault: string | undefined;

  constructor(
    private readonly settings: GenisysSettings,
    private readonly outputs: Outputs,
    private readonly clock: Clock,
    /** With no reason, the station has taken our mode after all. */
    private readonly refused: (reason: string | undefined) => void,
  ) {}

  /** Whether it would tell us of a restart, by clearing its "database complete" bit. */
  get tellsOfRestarts(): boolean {
    return isComplete(this.reported);
  }

  /** The station has come up. */
  reset(): void {
    this.due = this.settings.modeByte;
    this.reported = this.sent = undefined;
    this.wrong = false;
    this.tries = 0;
    this.setFault(undefined);
  }

  /** Takes in a reported mode. Returns whether the station has restarted, and so is being sent everything again. */
  take(mode: number): boolean {
    const restarted = isComplete(this.reported) && !isComplete(mode);
    this.reported = mode;
    this.wrong = (mode & MODE_BITS) !== this.wanted();
    if (restarted) this.sent = undefined;
    if (restarted || !this.wrong) {
      this.tries = 0;
      this.setFault(undefined);
    }
    if (restarted) this.outputs.connect();
    this.outputs.mayBeEmpty = !isComplete(mode);
    return restarted;
  }

  /** The mode to send with the next controls, if any. A station whose database is incomplete gets them all again. */
  toSend(): number | undefined {
    const rested = this.clock.monotonicMs() - (this.sent?.atMs ?? -Infinity) >= RETRY_MS;
    if (this.wrong && rested && !this.due && this.fault === undefined) {
      if (this.tries++ >= TRIES) this.setFault(this.complaint());
      else {
        this.due = true;
        if (!isComplete(this.reported)) this.outputs.resend();
      }
    }
    const wanted = this.wanted();
    return this.due || (this.sent && this.sent.value !== wanted) ? wanted : undefined;
  }

  /** A station reports only what has changed, so one that has ignored our mode may say nothing until it is recalled. */
  accepted(value: number): void {
    this.due = this.wrong = false;
    this.sent = { value, atMs: this.clock.monotonicMs() };
  }

  /** It has been told our mode, and its last report is still of another. */
  get unconfirmed(): boolean {
    const differs = this.reported !== undefined && (this.reported & MODE_BITS) !== this.sent?.value;
    return differs && this.sent !== undefined && !this.wrong && this.fault === undefined;
  }

  /** A station whose database is complete keeps that bit while some of our levels are still being learned. */
  private wanted(): number {
    return wantedMode(this.settings, this.outputs.complete || isComplete(this.reported));
  }

  private complaint(): string {
    const differs = (this.reported ?? 0) ^ this.wanted();
    const database = 'it never reports its control database complete, so it may have more control bytes than the list';
    const mode = `it stays in mode ${hexOf(this.reported ?? 0)}, and the link's checkback and securePolls need ${hexOf(this.wanted())}`;
    return [differs & Mode.databaseComplete && database, differs & MODE_BITS & ~Mode.databaseComplete && mode]
      .filter(Boolean)
      .join('; ');
  }

  private setFault(fault: string | undefined): void {
    if (fault === this.fault) return;
    this.fault = fault;
    this.refused(fault);
  }
}
