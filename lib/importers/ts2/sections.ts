/**
 * TS2 has no track sections, so they are made here. A section holds one set of points at most, and only track that
 * every move over it must share, so two moves that could run side by side are never in one section.
 */
import { must } from '../../util/collections';
import { distance } from '../../model/geometry';
import { isLine, isPoints, isSignal, isTrack, placeOf, sidesOf } from './graph';
import type { End, Graph } from './graph';
import type { Item, Source } from './source';

/** Plain line longer than this, drawn or real, is a section of its own and not a leg of the points beside it. */
const MAX_LEG_UNITS = 75;
const MAX_LEG_M = 100;

export interface Section {
  items: Item[];
  points?: Item;
}

export interface Sections {
  sections: Section[];
  sectionOf: Map<Item, Section>;
  /** Pairs of items that cross on the level. */
  diamonds: [Item, Item][];
  /** Lines joined to no signal or points: authors draw tunnels and walls with them. */
  scenery: Item[];
}

function flood(start: Item, next: (item: Item) => Item[]): Item[] {
  const found = new Set([start]);
  for (const item of found) for (const other of next(item)) found.add(other);
  return [...found];
}

function partition(items: readonly Item[], next: (item: Item) => Item[]): Item[][] {
  const seen = new Set<Item>();
  return items.flatMap((item) => {
    const group = seen.has(item) ? [] : flood(item, next);
    for (const each of group) seen.add(each);
    return group.length > 0 ? [group] : [];
  });
}

/** A signal stands at the far end of its own ten units of track, and there is a joint there. */
const atSignal = (end: End): boolean => isSignal(end.item) && end.side === 'next';

export function makeSections({ items }: Source, graph: Graph): Sections {
  const diamonds = [...items.values()].flatMap((item): [Item, Item][] => {
    const other = items.get(item.conflictTiId ?? '');
    return other && other !== item && isTrack(item) && isTrack(other) ? [[item, other]] : [];
  });
  const crossing = new Set(diamonds.flat());
  const components = partition([...items.values()].filter(isTrack), (item) => graph.neighbours(item));
  const scenery = components.filter((group) => group.every((item) => isLine(item) && !crossing.has(item))).flat();
  const decorative = new Set(scenery);
  const track = components.flat().filter((item) => !decorative.has(item));

  const unsignalled = (item: Item): Item[] =>
    sidesOf(item).flatMap((side) => {
      const other = graph.across({ item, side });
      return other && !atSignal(other) && !atSignal({ item, side }) ? other.item : [];
    });
  // A train waiting short of a diamond must not be seen as standing on it.
  const sameRun = (a: Item, b: Item): boolean =>
    !isPoints(a) && !isPoints(b) && (isSignal(a) || isSignal(b) || crossing.has(a) === crossing.has(b));
  const runs = partition(track, (item) => unsignalled(item).filter((other) => sameRun(item, other)));

  const sectionOf = new Map<Item, Section>();
  for (const points of track.filter(isPoints)) sectionOf.set(points, { items: [points], points });
  for (const run of runs.filter(([first]) => first && !isPoints(first))) {
    const lines = run.filter(isLine);
    const drawn = lines.reduce(
      (sum, item) => sum + distance(placeOf({ item, side: 'previous' }), placeOf({ item, side: 'next' })),
      0,
    );
    const realM = lines.reduce((sum, item) => sum + (item.realLength ?? 0), 0);
    const isBerth = lines.length > 0 && run.some(isSignal);
    const isLeg = !isBerth && drawn <= MAX_LEG_UNITS && realM <= MAX_LEG_M && !run.some((item) => crossing.has(item));
    const host = isLeg ? run.flatMap(unsignalled).find((item) => isPoints(item) && !crossing.has(item)) : undefined;
    const section = host ? must(sectionOf.get(host), 'section') : { items: [] };
    section.items.push(...run);
    for (const item of run) sectionOf.set(item, section);
  }
  return { sections: [...new Set(sectionOf.values())], sectionOf, diamonds, scenery };
}
