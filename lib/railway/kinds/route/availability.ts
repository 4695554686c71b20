import { conflictsOf } from '../../../model/conflicts';
import type { Network } from '../../../model/network';
import { isHeldShunt } from '../../../model/objects';
import type { ObjectDef, RouteDef } from '../../../model/objects';
import { must } from '../../../util/collections';
import { commandNamed } from '../../commands';
import { nameOf, stateOf, titleOf } from '../../picture';
import type { Picture } from '../../picture';
import { suspension } from '../../rules';
import type { ObjectView } from '../../views';
import { lockedBy } from '../points/key';

const defsOf = (network: Network, ids: readonly string[]): ObjectDef[] => ids.map((id) => must(network.find(id), id));
const requested = (picture: Picture, id: string): boolean => picture.view(id)?.pending.includes('route.set') === true;

const isBeingBlocked = (view: ObjectView | undefined): boolean =>
  view?.pending.some((name) => commandNamed(name)?.block === 'apply') === true;

export function blockedBecause(def: ObjectDef, picture: Picture): string | undefined {
  const view = picture.view(def.id);
  const is = def.kind === 'points' ? 'are' : 'is';
  if (view?.blocks[0]) return `${titleOf(def)} ${is} blocked: ${view.blocks[0].reason}`;
  return isBeingBlocked(view) ? `${titleOf(def)} ${is} being blocked` : undefined;
}

const usedBy = (route: RouteDef, network: Network): ObjectDef[] =>
  defsOf(network, [route.id, route.entrance, ...route.via, ...route.points.map(({ id }) => id), ...route.tracks]);

/** The objects on which a block bars a route. One on a signal bars the routes from it, or to it if it has none. */
export const barrableBy = (route: RouteDef, network: Network): ObjectDef[] => [
  ...usedBy(route, network),
  ...defsOf(network, network.crossedBy(route.tracks)),
  ...defsOf(network, network.routesFrom(route.exit).length === 0 ? [route.exit] : []),
];

export function blockOnRoute(route: RouteDef, picture: Picture): string | undefined {
  // A worksite holds points as they lie, and leaves open the line beside it that needs them so.
  const passable = ({ id }: ObjectDef): boolean =>
    route.points.some((each) => each.id === id && each.lie === stateOf(picture, 'points', id)?.lie) &&
    picture.view(id)?.blocks.every(({ worksite }) => worksite) === true &&
    !isBeingBlocked(picture.view(id));
  for (const def of barrableBy(route, picture.network)) {
    const blocked = blockedBecause(def, picture);
    if (blocked && !passable(def)) return blocked;
  }
  return undefined;
}

export function lossOnRoute(route: RouteDef, picture: Picture): string | undefined {
  const lost = usedBy(route, picture.network).find(({ id }) => picture.view(id)?.integrity !== 'ok');
  return lost && `Integrity is lost at ${nameOf(lost)}`;
}

/** The emergency shunt that Signaldesk holds, and that must be enabled before this route is set. */
function shuntObjection({ id }: RouteDef, picture: Picture): string | undefined {
  const guards = picture.network.all('equipment').filter((def) => isHeldShunt(def) && def.routes?.includes(id));
  const enabled = guards.some((def) => stateOf(picture, 'equipment', def.id)?.levels.enabled);
  return guards[0] && !enabled ? `Request ${nameOf(guards[0])} first` : undefined;
}

/** A ring circuit takes one route at a time, and would read a second entrance as the first one's exit. */
function ringObjection({ id, ring }: RouteDef, picture: Picture): string | undefined {
  if (ring === undefined) return undefined;
  const levels = stateOf(picture, 'equipment', ring)?.levels;
  if (!levels) return `Integrity is lost at ring circuit ${ring}`;
  const other = picture.network
    .all('route')
    .find((each) => each.ring === ring && each.id !== id && requested(picture, each.id));
  if (other) return `Ring circuit ${ring} is busy with route ${other.id}`;
  return levels.inUse && !requested(picture, id)
    ? `Ring circuit ${ring} is in use. If it stays so, cancel from the last entrance`
    : undefined;
}

/** What Signaldesk must check itself, since the interlocking may know nothing of it. */
function ownObjection(route: RouteDef, picture: Picture): string | undefined {
  const general =
    blockOnRoute(route, picture) ??
    lossOnRoute(route, picture) ??
    suspension(route.interlocking, picture) ??
    shuntObjection(route, picture);
  if (general) return general;
  for (const { id, lie } of route.points) {
    const state = stateOf(picture, 'points', id);
    const other = lie === 'normal' ? 'reverse' : 'normal';
    if (state?.keyed === other || picture.view(id)?.pending.includes(`points.${other}`))
      return `${id} points keyed ${other}`;
    if (state?.lie === 'invalid') return `${id} points have an invalid indication`;
  }
  const ring = ringObjection(route, picture);
  if (ring) return ring;
  const racing = conflictsOf(route, picture.network).find(({ id }) => requested(picture, id));
  return racing && `Conflicting route ${racing.id} is being set`;
}

/** The interlocking's likely reason for refusing. */
function lockingObjection(route: RouteDef, picture: Picture): string | undefined {
  const set = conflictsOf(route, picture.network).find(({ id }) => stateOf(picture, 'route', id)?.set);
  if (set) return `Conflicting route ${set.id} is set`;
  if (stateOf(picture, 'route', route.id)?.called) return `Signal ${route.entrance} is already called`;
  for (const { id, lie } of route.points) {
    const state = stateOf(picture, 'points', id);
    if (state?.isolated && state.lie !== lie) return `${id} points are isolated for maintenance`;
    if (!state?.locked || state.lie === lie) continue;
    const by = lockedBy(picture.network.get('points', id), picture);
    return `${id} points are locked${by ? ` by ${by}` : ''}`;
  }
  const released = picture.network
    .all('equipment')
    .find(
      ({ id, tracks }) =>
        tracks.some((track) => route.tracks.includes(track)) &&
        stateOf(picture, 'equipment', id)?.levels.locked === false,
    );
  if (released) return `${titleOf(released)} is not locked`;
  const crossed = picture.network.crossedBy(route.tracks);
  const locked = [...route.tracks, ...crossed].find((id) => stateOf(picture, 'track', id)?.locking === 'route');
  return locked && `Track ${locked} is still route locked`;
}

/** Why a route cannot be set now. The interlocking's availability bit decides, where there is one. */
export function routeUnavailable(route: RouteDef, picture: Picture): string | undefined {
  const state = stateOf(picture, 'route', route.id);
  if (state?.set) return `Route ${route.id} is already set`;
  const own = ownObjection(route, picture);
  if (own || state?.available) return own;
  return (
    lockingObjection(route, picture) ??
    (state?.available === false ? 'The interlocking shows the route as not available' : undefined)
  );
}
