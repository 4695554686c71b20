import type { Lie } from '../../model/objects';

/** One set of points: where its blades are, and whether anything is driving them. */
export class PointsMachine {
  /** The lie that the interlocking has it locked in, or is driving it to. */
  called: Lie = 'normal';
  /** From 0 at normal to 1 at reverse. */
  position = 0;
  /** When the drive began, while it is on. */
  private drivenSinceMs: number | undefined;

  constructor(
    private readonly travelMs: number,
    private readonly cutOffMs: number,
  ) {}

  /** Where the blades really are; undefined between the two. */
  get lie(): Lie | undefined {
    return this.position === 0 ? 'normal' : this.position === 1 ? 'reverse' : undefined;
  }

  get driving(): boolean {
    return this.drivenSinceMs !== undefined;
  }

  /** Calling the lie that it already has drives it again only if it is not there, as after a cut-off. */
  call(lie: Lie, nowMs: number): void {
    if (lie === this.called && (this.driving || this.lie === lie)) return;
    this.called = lie;
    this.drivenSinceMs = this.lie === lie ? undefined : nowMs;
    // It unlocks, and loses detection, as soon as the motor turns.
    if (this.driving) this.position = Math.min(0.999, Math.max(0.001, this.position));
  }

  /** An obstruction lets the blades go back to where they came from, but not all the way over. */
  step(elapsedMs: number, nowMs: number, { powered, obstructed }: { powered: boolean; obstructed?: Lie }): void {
    if (!powered || nowMs - (this.drivenSinceMs ?? nowMs) > this.cutOffMs) this.drivenSinceMs = undefined;
    if (!this.driving) return;
    const way = this.called === 'reverse' ? 1 : -1;
    const reach = this.position + way * (this.travelMs > 0 ? elapsedMs / this.travelMs : 1);
    this.position = Math.min(obstructed === 'reverse' ? 0.9 : 1, Math.max(obstructed === 'normal' ? 0.1 : 0, reach));
    if (this.lie) this.drivenSinceMs = undefined;
  }
}
