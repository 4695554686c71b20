import type { Network } from '../../model/network';
import type { Lie, RouteDef, Step } from '../../model/objects';

export interface PointsLie {
  id: string;
  lie: Lie;
}

/** What a route needs of the points beyond its exit. */
export interface OverlapPoints {
  /** Set, locked and detected with the route. */
  locked: PointsLie[];
  /** At an approach cleared exit: the trailing points that are left free, as they would lie for a train that overran. */
  left: PointsLie[];
}

/** Trailing points are locked, and facing ones only where the exit signal has no route over their other leg (6.2.4). */
export function overlapPoints(route: RouteDef, network: Network): OverlapPoints {
  const exit = network.get('signal', route.exit);
  const onward = network.routesFrom(exit.id);
  const found: OverlapPoints = { locked: [], left: [] };
  const inside = (step: Step | undefined): step is Step =>
    step !== undefined && route.overlap.includes(network.leg(step).track);
  const seen = new Set<Step>();
  for (let step = exit.ahead; inside(step) && !seen.has(step);) {
    seen.add(step);
    const ways = network.onward(step);
    const [way, other] =
      ways.length > 1 ? ways.filter((each) => onward.some(({ steps }) => steps.includes(each.step))) : ways;
    if (other || !way) break;
    const { points } = way;
    const known = [...route.points, ...found.locked, ...found.left].some(({ id }) => id === points?.id);
    if (points && !known && inside(way.step))
      found[exit.approachCleared && ways.length === 1 ? 'left' : 'locked'].push(points);
    step = way.step;
  }
  return found;
}
