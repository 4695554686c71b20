import type { NamedBit, Side } from './side';

/** Finds the indications on which two sides have differed for a while. They are polled apart, so a moment means nothing. */
export class Disagreement {
  private readonly sinceMs = new Map<NamedBit, number>();

  constructor(
    private readonly bits: readonly NamedBit[],
    private readonly disagreeMs: number,
  ) {}

  /** The names of those bits. A side with a failed health bit already has its alarm, and is not compared. */
  review(a: Side, b: Side, nowMs: number): string[] {
    const healthy = a.failedChecks().length + b.failedChecks().length === 0;
    const blind = new Set([...a.blindSpots(), ...b.blindSpots()]);
    for (const named of this.bits) {
      const { station, bit } = named;
      const differs = healthy && !blind.has(station) && a.image(station).get(bit) !== b.image(station).get(bit);
      if (!differs) this.sinceMs.delete(named);
      else if (!this.sinceMs.has(named)) this.sinceMs.set(named, nowMs);
    }
    return [...this.sinceMs].flatMap(([{ name }, sinceMs]) => (nowMs - sinceMs >= this.disagreeMs ? name : []));
  }
}
