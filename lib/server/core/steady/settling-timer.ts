import type { Cancel, Clock } from '../../../util/time/clock';

/** The effects of one change can come in several messages, so a finding counts only once it has lasted this long. */
export const SETTLE_MS = 1000;

/** Times how long one thing has been found to be so. */
export class SettlingTimer {
  private finding: { what: string; settled: boolean; cancel: Cancel } | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly wake: () => void,
  ) {}

  /** Whether `what` has now been found for long enough. If not, `wake` is called when it has. */
  settled(what: string, forMs = SETTLE_MS): boolean {
    if (this.finding?.what === what) return this.finding.settled;
    this.clear();
    const cancel = this.clock.after(forMs, () => {
      finding.settled = true;
      this.wake();
    });
    const finding = (this.finding = { what, settled: false as boolean, cancel });
    return false;
  }

  clear(): void {
    this.finding?.cancel();
    this.finding = undefined;
  }
}
