import { legOf } from '../../model/network';
import type { Step } from '../../model/objects';
import type { SingleLine } from '../../model/simulation';
import type { Trackside } from './trackside';

/** Along a line's own order of steps, or against it. */
export type Way = 'along' | 'against';

export interface SingleLineEntry {
  line: SingleLine;
  way: Way;
}

interface Claim {
  way: Way;
  /** The line has been wholly clear since it was claimed, so whatever is on it went in this way. */
  proved: boolean;
}

/** The direction of each single line: taken by a route into it, and held until the line is clear again (7). */
export class SingleLines {
  private readonly claims = new Map<SingleLine, Claim>();
  private readonly byLeg = new Map<number, { line: SingleLine; step: Step }>();

  constructor(
    readonly lines: readonly SingleLine[],
    private readonly trackside: Trackside,
  ) {
    for (const line of lines) for (const step of line.steps) this.byLeg.set(legOf(step), { line, step });
  }

  /** The line that a run of steps is on or goes into, if any. */
  enteredBy(steps: readonly Step[]): SingleLineEntry | undefined {
    for (const step of this.lines.length > 0 ? steps : []) {
      const found = this.byLeg.get(legOf(step));
      if (found) return { line: found.line, way: found.step === step ? 'along' : 'against' };
    }
    return undefined;
  }

  wayOf(line: SingleLine): Way | undefined {
    return this.claims.get(line)?.way;
  }

  opposed({ line, way }: SingleLineEntry): boolean {
    return this.trackside.inForce('single-line direction') && (this.wayOf(line) ?? way) !== way;
  }

  claim({ line, way }: SingleLineEntry): void {
    if (this.wayOf(line) !== way) this.claims.set(line, { way, proved: this.clear(line) });
  }

  /** Whether a signal may let a train in: to an empty line or, if that is permissive, behind one going the same way. */
  admits({ line }: SingleLineEntry): boolean {
    const following = this.claims.get(line)?.proved === true || !this.trackside.inForce('single-line direction');
    return this.clear(line) || (line.permissive && following);
  }

  /** `overridden` lets go of a direction that only an occupied track holds. */
  step(locked: (track: string) => boolean, overridden: (line: SingleLine) => boolean): void {
    for (const [line, claim] of this.claims) {
      claim.proved ||= this.clear(line);
      if (!line.tracks.some(locked) && (this.clear(line) || overridden(line))) this.claims.delete(line);
    }
  }

  reset(): void {
    this.claims.clear();
  }

  private clear({ tracks }: SingleLine): boolean {
    return !tracks.some((track) => this.trackside.occupied(track));
  }
}
