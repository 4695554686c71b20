import { boxAround, distance, distanceToLine } from '../../lib/model/geometry';
import type { Box, Point } from '../../lib/model/geometry';
import type { Network } from '../../lib/model/network';
import type { KindName, ObjectDef } from '../../lib/model/objects';
import { must } from '../../lib/util/collections';
import { BoxIndex } from '../../lib/model/box-index';
import { kindSymbol } from './symbols';

const SYMBOL_REACH = 14;
const TRACK_REACH = 8;

interface Target {
  def: ObjectDef;
  /** The object's place in the layout, which settles a tie. */
  order: number;
  line: Point[];
  handicap?: number;
  box: Box;
}

/** What can be clicked on the diagram. */
export class Targets {
  private index: BoxIndex<Target> | undefined;

  constructor(private readonly network: Network) {}

  /** The object at a place, of `only` one kind if given. `reach` widens every target, for a finger or a distant view. Symbols win over their track. */
  objectAt(at: Point, reach: number, only?: KindName): ObjectDef | undefined {
    this.index ??= new BoxIndex(this.network.layout.objects.flatMap((def, order) => this.targetsOf(def, order)));
    const candidates = this.index
      .near(boxAround([at], Math.max(reach, SYMBOL_REACH)))
      .flatMap(({ def, order, line, handicap = 0 }) => {
        const away = handicap + (line.length > 1 ? distanceToLine(at, line) : distance(at, must(line[0], 'place')));
        const limit = Math.max(reach, def.kind === 'track' ? TRACK_REACH : SYMBOL_REACH);
        return away <= limit && def.kind === (only ?? def.kind)
          ? { def, order, score: def.kind === 'track' ? away + limit * 1.4 : away }
          : [];
      });
    return candidates.sort((a, b) => a.score - b.score || a.order - b.order)[0]?.def;
  }

  private targetsOf(def: ObjectDef, order: number): Target[] {
    const symbol = kindSymbol(def);
    const targets =
      symbol.targets?.(def, this.network) ?? symbol.places(def, this.network).map((place) => ({ line: [place] }));
    return targets.map((target) => ({ ...target, def, order, box: boxAround(target.line) }));
  }
}
