import { unique } from '../util/collections';
import type { Network } from './network';
import type { RouteDef } from './objects';

/** The routes that cannot be set at the same time as this one, as far as the layout shows. */
export function conflictsOf(route: RouteDef, network: Network): RouteDef[] {
  const crossed = network.crossedBy(route.tracks);
  const near = [...route.tracks, ...crossed, ...route.overlap, ...route.points.map(({ id }) => id)];
  const intrudes = (a: RouteDef, b: RouteDef): boolean =>
    a.entrance !== b.exit && a.tracks.some((id) => b.overlap.includes(id));
  return unique([...network.routesFrom(route.entrance), ...near.flatMap((id) => network.routesOver(id))]).filter(
    (other) =>
      other !== route &&
      (other.entrance === route.entrance ||
        other.tracks.some((id) => route.tracks.includes(id) || crossed.includes(id)) ||
        other.points.some(({ id, lie }) => route.points.some((own) => own.id === id && own.lie !== lie)) ||
        intrudes(route, other) ||
        intrudes(other, route)),
  );
}

/** Whether two lists of routes share one, or hold two that conflict. */
export const clash = (some: readonly string[], others: readonly string[], network: Network): boolean =>
  some.some(
    (id) =>
      others.includes(id) || conflictsOf(network.get('route', id), network).some((each) => others.includes(each.id)),
  );
