/** Works backwards through a link's bindings: from what each object should indicate, to the bits that say so. */
import type { LinkDef, Source } from '../../model/links';
import { holds } from '../../model/pattern';
import { groupBy } from '../../util/collections';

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

export class Encoder {
  private readonly simple: Source[];
  private readonly combined: Source[][];

  constructor({ sources }: LinkDef) {
    const isSimple = ({ logic }: Source): boolean => logic.flat().length === 1;
    this.simple = sources.filter(isSimple);
    this.combined = [
      ...groupBy(
        sources.filter((source) => !isSimple(source)),
        ({ object }) => object,
      ).values(),
    ];
  }

  /** By bit name, before any inversion in the list. A bit that is missing is low. */
  levels(wanted: Wanted): Levels {
    const levels: Levels = new Map();
    for (const source of this.simple) {
      for (const { name, high } of source.logic[0] ?? []) levels.set(name, wanted(source) === high);
    }
    for (const sources of this.combined) solve(sources, wanted, levels);
    return levels;
  }
}
