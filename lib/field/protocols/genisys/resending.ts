import type { Clock } from '../../../util/time/clock';
import type { Outputs } from '../../outputs';

/** However often a station is recalled or answers out of turn, its controls are sent again no more often than this. */
const LEAST_GAP_MS = 2000;

/** Decides when a station that may not hold its controls is sent them all again. They are levels, so nothing is doubled. */
export class Resending {
  private lastMs = -Infinity;
  private dueMs = Infinity;

  constructor(
    private readonly outputs: Outputs,
    private readonly periodMs: number,
    private readonly clock: Clock,
  ) {}

  /** The station has come up, and is being sent everything. */
  reset(): void {
    this.lastMs = this.clock.monotonicMs();
    this.dueMs = Infinity;
  }

  /** It has missed a request, or has reported bytes that had not changed, as it would after a restart. */
  mayHaveRestarted(): void {
    this.dueMs = -Infinity;
  }

  /** It has answered out of turn, so another answer may have passed for the acceptance of a control. */
  mayHaveMisled(): void {
    this.dueMs = Math.min(this.dueMs, this.lastMs + LEAST_GAP_MS);
  }

  /** Its indications have just been heard. One that would not tell of a restart is also sent them every `periodMs`. */
  review(tellsOfRestarts: boolean): void {
    const routineMs = tellsOfRestarts ? Infinity : this.lastMs + Math.max(LEAST_GAP_MS, this.periodMs);
    if (this.clock.monotonicMs() < Math.min(this.dueMs, routineMs)) return;
    this.reset();
    this.outputs.mayBeEmpty ||= !tellsOfRestarts;
    this.outputs.resend();
  }
}
