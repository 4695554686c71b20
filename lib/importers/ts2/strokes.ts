/** The lines of each section, written so that they join where the source's items are linked, and nowhere else. */
import { distanceToSegment } from '../../model/geometry';
import type { Point } from '../../model/geometry';
import { must } from '../../util/collections';
import { endKey, isPoints, isSignal, placeOf, sidesOf } from './graph';
import type { End, Graph } from './graph';
import type { Section } from './sections';
import type { Item } from './source';

/** TS2 draws parallel lines 25 apart, and our symbols need about 50. */
const SCALE = 2;

export const written = ({ x, y }: Point): string =>
  `${Number((x * SCALE).toFixed(2))},${Number((y * SCALE).toFixed(2))}`;

export interface Stroke {
  text: string;
  hidden: boolean;
  /** In the source's units. */
  line: Point[];
  lengthM: number;
}

const opposite = ({ item, side }: End): End => ({ item, side: side === 'previous' ? 'next' : 'previous' });
const isHidden = (item: Item): boolean => item.__type__ === 'InvisibleLinkItem';

export class Strokes {
  private readonly nodes = new Map<string, string>();
  private readonly uses = new Map<string, number>();

  constructor(private readonly graph: Graph) {}

  /** The place of the joint at an item's end. */
  joint(end: End): string {
    const owner = this.owner(end);
    return this.node(endKey(owner), placeOf(owner));
  }

  centre(points: Item): string {
    return this.node(`${points.id} centre`, points);
  }

  of(section: Section): Stroke[] {
    const left = new Set(section.items.filter((item) => !isPoints(item)));
    const { points } = section;
    const legs = (points ? sidesOf(points) : []).map((side) => {
      const item = must(points, 'points');
      return this.follow(this.centre(item), [item], { item, side }, left, false);
    });
    const rest: Stroke[] = [];
    for (const item of left) {
      let start: End = { item, side: 'previous' };
      for (
        let back = this.onward(start, left, isHidden(item));
        back && back.item !== item;
        back = this.onward(start, left, isHidden(item))
      ) {
        start = opposite(back);
      }
      left.delete(start.item);
      rest.push(this.follow(this.joint(start), [placeOf(this.owner(start))], opposite(start), left, isHidden(item)));
    }
    return [...legs, ...rest];
  }

  /** Of two joined ends, the one whose coordinates the joint takes. */
  private owner(end: End): End {
    const other = this.graph.across(end);
    const rank = (each: End): string => `${Number(isHidden(each.item))} ${endKey(each)}`;
    return other && rank(other) < rank(end) ? other : end;
  }

  /** Unrelated joints at the same coordinates get tags, which keep them apart. */
  private node(key: string, at: Point): string {
    if (!this.nodes.has(key)) {
      const count = (this.uses.get(written(at)) ?? 0) + 1;
      this.uses.set(written(at), count);
      this.nodes.set(key, count > 1 ? `${written(at)}#${count}` : written(at));
    }
    return must(this.nodes.get(key), 'node');
  }

  private onward(end: End, left: ReadonlySet<Item>, hidden: boolean): End | undefined {
    const other = this.graph.across(end);
    const signalled = [end, other].some((each) => each && isSignal(each.item) && each.side === 'next');
    return other && left.has(other.item) && !signalled && isHidden(other.item) === hidden ? other : undefined;
  }

  private follow(from: string, line: Point[], first: End, left: Set<Item>, hidden: boolean): Stroke {
    let end = first;
    let lengthM = 0;
    for (;;) {
      // Points and signals have no length in TS2; a metre keeps them in order under a train.
      lengthM += isPoints(end.item) || isSignal(end.item) ? 1 : (end.item.realLength ?? 1);
      line.push(placeOf(this.owner(end)));
      const next = this.onward(end, left, hidden);
      if (!next) break;
      left.delete(next.item);
      end = opposite(next);
    }
    const bends = line
      .slice(1, -1)
      .filter((at, index) => distanceToSegment(at, must(line[index], 'start'), must(line[index + 2], 'end')) > 0.01);
    return { text: [from, ...bends.map(written), this.joint(end)].join(' '), hidden, line, lengthM };
  }
}
