import { isPoints, isSignal } from './graph';
import type { End, Graph } from './graph';
import { describeItem, refuseAll } from './source';
import type { Item, Source, SourceRoute } from './source';

export interface TracedRoute {
  id: string;
  entrance: Item;
  exit: Item;
  /** Whether each set of points on the way lies reverse. */
  lies: Map<Item, boolean>;
  /** The items that it leaves in their own direction, its entrance first. */
  passes: Set<Item>;
}

/** Follows a listed route. Facing points lie as it says, or else normal; trailing points follow the approach. */
function walk(route: SourceRoute, { items }: Source, graph: Graph): TracedRoute | string {
  const [entrance, exit] = [items.get(route.beginSignal), items.get(route.endSignal)];
  if (!entrance || !isSignal(entrance)) return `it begins at ${route.beginSignal}, which is not a signal`;
  if (!exit || !isSignal(exit)) return `it ends at ${route.endSignal}, which is not a signal`;
  const lies = new Map<Item, boolean>();
  const seen = new Set<Item>();
  const passes = new Set([entrance]);
  let leaving: End = { item: entrance, side: 'next' };
  for (let at = graph.across(leaving); at && !seen.has(at.item); at = graph.across(leaving)) {
    const { item, side } = at;
    if (item === exit && side === 'previous') return { id: route.id, entrance, exit, lies, passes };
    seen.add(item);
    if (side === 'previous') passes.add(item);
    const reverse = isPoints(item) && (side === 'previous' ? route.directions?.[item.id] === true : side === 'reverse');
    if (isPoints(item)) lies.set(item, reverse);
    leaving = { item, side: side !== 'previous' ? 'previous' : reverse ? 'reverse' : 'next' };
  }
  return `from ${describeItem(entrance)} it never reaches ${describeItem(exit)}; it stops at ${describeItem(leaving.item)}`;
}

export function walkRoutes(source: Source, graph: Graph): TracedRoute[] {
  const walked = source.routes.map((route) => ({ id: route.id, result: walk(route, source, graph) }));
  refuseAll(walked.flatMap(({ id, result }) => (typeof result === 'string' ? `Route ${id}: ${result}` : [])));
  return walked.flatMap(({ result }) => (typeof result === 'string' ? [] : result));
}

/** Whether the line ahead of a signal reaches the next that `endsAt` accepts, or an end, without points. */
export function plainLineAhead(signal: Item, graph: Graph, endsAt: (next: Item) => boolean): boolean {
  let at = graph.across({ item: signal, side: 'next' });
  while (
    at &&
    at.item !== signal &&
    !isPoints(at.item) &&
    !(isSignal(at.item) && at.side === 'previous' && endsAt(at.item))
  ) {
    at = graph.across({ item: at.item, side: at.side === 'previous' ? 'next' : 'previous' });
  }
  return !at || !isPoints(at.item);
}

/** Groups paired points into sets that move together, except where a listed route needs the two ends to differ. */
export function pointsSets({ items }: Source, routes: readonly TracedRoute[], warn: (text: string) => void): Item[][] {
  const setOf = new Map([...items.values()].filter(isPoints).map((item) => [item, [item]]));
  for (const item of setOf.keys()) {
    const partner = items.get(item.pairedTiId ?? '');
    const [own, other] = [setOf.get(item), partner && setOf.get(partner)];
    if (!own || !other || own === other) continue;
    const joined = [...own, ...other];
    const split = routes.find(({ lies }) => new Set(joined.flatMap((each) => lies.get(each) ?? [])).size > 1);
    if (split)
      warn(`${describeItem(item)} is not worked with its pair, since route ${split.id} needs them to lie differently`);
    else for (const each of joined) setOf.set(each, joined);
  }
  return [...new Set(setOf.values())];
}
