import type { NamedBit, Side } from './side';

/** Finds the indications on which two sides have differed for a while. They are polled apart, so a moment means nothing. */
export class Disagreement {
  /** The names of the bits that have differed for `disagreeMs`. */
  names: string[] = [];
  /** Whether any has differed for longer than polling can explain, so that one side must be wrong. */
  doubtful = false;
  private readonly sinceMs = new Map<NamedBit, number>();

  constructor(
    private readonly bits: readonly NamedBit[],
    private readonly disagreeMs: number,
    private readonly doubtMs: number,
  ) {}

  review(a: Side, b: Side, nowMs: number): void {
    const blind = new Set([...a.blindSpots(), ...b.blindSpots()]);
    const failed = [...a.failedChecks(), ...b.failedChecks()];
    for (const named of this.bits) {
      const { station, bit } = named;
      const lasting = nowMs - (this.sinceMs.get(named) ?? nowMs) >= this.doubtMs;
      // Behind a failed health bit nothing can be compared, and so a difference that stood cannot be seen to end.
      const covered = failed.some(({ covers }) => covers.has(named));
      const differs = covered ? lasting : a.image(station).get(bit) !== b.image(station).get(bit);
      if (blind.has(station) || !differs) this.sinceMs.delete(named);
      else if (!this.sinceMs.has(named)) this.sinceMs.set(named, nowMs);
    }
    this.names = [...this.sinceMs].flatMap(([{ name }, sinceMs]) => (nowMs - sinceMs >= this.disagreeMs ? name : []));
    this.doubtful = [...this.sinceMs.values()].some((sinceMs) => nowMs - sinceMs >= this.doubtMs);
  }
}
