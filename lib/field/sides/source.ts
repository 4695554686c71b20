import { must } from '../../util/collections';
import type { Clock } from '../../util/time/clock';
import type { Side } from './side';

/**
 * Chooses the side whose indications are shown: the one that sees most. It changes to a side only once that has answered
 * afresh, since a side that has just gone silent still looks well, and would turn the diagram back in time.
 */
export class SourceChoice {
  private current: Side | undefined;
  private trial: { side: Side; answered: boolean; overdue: boolean } | undefined;

  constructor(
    /** How long bad news from the present side may be kept back while the other is tried. */
    private readonly waitMs: number,
    private readonly clock: Clock,
    private readonly wake: () => void,
  ) {}

  /**
   * `sides` has the master first, and it wins a tie. While the sides are `doubtful`, one may be frozen, and that is the one
   * that would miss a real failure: so then only lost stations count. `hold` says to pass nothing on for the moment.
   */
  choose(sides: readonly Side[], doubtful: boolean): { side: Side; hold: boolean } {
    this.current ??= must(sides[0], 'side');
    if (sides.length === 1) return { side: this.current, hold: false };
    const blindness = (side: Side): number =>
      [...side.blindSpots()].filter((spot) => !doubtful || typeof spot === 'number').length;
    const best = must(sides.toSorted((a, b) => blindness(a) - blindness(b))[0], 'side');
    if (best === this.current || (this.trial?.side === best && this.trial.answered)) {
      this.current = best;
      this.trial = undefined;
      return { side: best, hold: false };
    }
    if (this.trial?.side !== best) this.try(best);
    return { side: this.current, hold: this.trial?.overdue === false && blindness(best) < blindness(this.current) };
  }

  private try(side: Side): void {
    const trial = { side, answered: false, overdue: false };
    this.trial = trial;
    const cancel = this.clock.after(this.waitMs, () => {
      trial.overdue = true;
      this.wake();
    });
    void side.link.refresh().then(() => {
      cancel();
      trial.answered = true;
      this.wake();
    });
  }
}
