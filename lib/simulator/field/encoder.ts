/** Works backwards through a link's bindings: from what each object should indicate, to the bits that say so. */
import type { Source } from '../../model/links';
import { holds } from '../../model/pattern';

type Levels = Map<string, boolean>;
type Wanted = (source: Source) => boolean;

/** Sets the bits that are still free so that as many of one object's combined indications as possible come out right. */
function solve(sources: readonly Source[], wanted: Wanted, levels: Levels): void {
  let best: Levels = new Map();
  const scoreOf = (tried: Levels): number =>
    sources.filter(
      (source) => holds(source.logic, ({ name }) => levels.get(name) ?? tried.get(name) ?? false) === wanted(source),
    ).length;
  for (const term of sources.flatMap(({ logic }) => logic)) {
    for (const spoilt of [undefined, ...term]) {
      if (scoreOf(best) === sources.length) break;
      const tried = new Map([
        ...best,
        ...term.map((literal) => [literal.name, literal.high !== (literal === spoilt)] as const),
      ]);
      if (scoreOf(tried) > scoreOf(best)) best = tried;
    }
  }
  for (const [name, level] of best) if (!levels.has(name)) levels.set(name, level);
}

/** The bits of one object. Most reports are as they were the last time, so it says whether anything has changed. */
export class Encoder {
  private readonly wanted: boolean[] = [];
  private readonly simple: Source[];
  private readonly combined: Source[];

  constructor(private readonly sources: readonly Source[]) {
    const isSimple = ({ logic }: Source): boolean => logic.flat().length === 1;
    [this.simple, this.combined] = [sources.filter(isSimple), sources.filter((source) => !isSimple(source))];
  }

  /** Returns whether its bits may now differ. */
  take(report: Readonly<Record<string, boolean>>): boolean {
    let changed = false;
    this.sources.forEach((source, at) => {
      const level = report[source.function] === true;
      changed ||= this.wanted[at] !== level;
      this.wanted[at] = level;
    });
    return changed;
  }

  /** Sets the bits that each stand for one indication alone. Every object's must be set before any is solved. */
  setSimple(levels: Levels): void {
    for (const source of this.simple)
      for (const { name, high } of source.logic[0] ?? []) levels.set(name, this.wants(source) === high);
  }

  solveCombined(levels: Levels): void {
    if (this.combined.length > 0) solve(this.combined, (source) => this.wants(source), levels);
  }

  private wants(source: Source): boolean {
    return this.wanted[this.sources.indexOf(source)] === true;
  }
}
