import { must, unique } from '../collections';
import type { ObjectDef, RouteDef } from '../site/model';
import { lockedBy } from './kinds/points';
import { nameOf, stateOf, titleOf } from './picture';
import type { Picture } from './picture';

const defsOf = (picture: Picture, ids: readonly string[]): ObjectDef[] =>
  ids.map((id) => must(picture.network.find(id), id));
const requested = (picture: Picture, id: string): boolean => picture.view(id)?.pending.includes('route.set') === true;

export function blockedBecause(def: ObjectDef, picture: Picture): string | undefined {
  const view = picture.view(def.id);
  const is = def.kind === 'points' ? 'are' : 'is';
  if (view?.blocks[0]) return `${titleOf(def)} ${is} blocked: ${view.blocks[0].reason}`;
  return view?.pending.includes('block.apply') ? `${titleOf(def)} ${is} being blocked` : undefined;
}

/** The routes that cannot be set at the same time as this one, as far as the layout shows. */
function conflicts(route: RouteDef, { network }: Picture): RouteDef[] {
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
  const used = defsOf(picture, [
    route.id,
    route.entrance,
    ...route.via,
    ...route.points.map(({ id }) => id),
    ...route.tracks,
  ]);
  // A block on a signal bars the routes from it. One that has no routes bars those to it instead.
  const exit = picture.network.routesFrom(route.exit).length === 0 ? defsOf(picture, [route.exit]) : [];
  const crossed = defsOf(picture, picture.network.crossedBy(route.tracks));
  for (const def of [...used, ...crossed, ...exit]) {
    const blocked = blockedBecause(def, picture);
    if (blocked) return blocked;
  }
  const lost = used.find(({ id }) => picture.view(id)?.integrity !== 'ok');
  if (lost) return `Integrity is lost at ${nameOf(lost)}`;
  for (const { id, lie } of route.points) {
    const state = stateOf(picture, 'points', id);
    const other = lie === 'normal' ? 'reverse' : 'normal';
    if (state?.keyed === other || picture.view(id)?.pending.includes(`points.${other}`))
      return `${id} points keyed ${other}`;
    if (state?.lie === 'invalid') return `${id} points have an invalid indication`;
  }
  const ring = ringObjection(route, picture);
  if (ring) return ring;
  const racing = conflicts(route, picture).find(({ id }) => requested(picture, id));
  return racing && `Conflicting route ${racing.id} is being set`;
}

/** The interlocking's likely reason for refusing. */
function lockingObjection(route: RouteDef, picture: Picture): string | undefined {
  const set = conflicts(route, picture).find(({ id }) => stateOf(picture, 'route', id)?.set);
  if (set) return `Conflicting route ${set.id} is set`;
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
