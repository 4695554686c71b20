import type { Network } from '../../../model/network';
import type { PointsDef } from '../../../model/objects';
import { stateOf } from '../../picture';
import type { Picture } from '../../picture';
import type { SteadyControlSpec } from '../../steady/steady-control';

/** What locks the points, apart from their key. */
export function lockedBy(def: PointsDef, picture: Picture): string | undefined {
  const route = picture.network.routesOver(def.id).find(({ id }) => stateOf(picture, 'route', id)?.set);
  if (route) return `route ${route.id}`;
  for (const { track } of def.ends) {
    const state = stateOf(picture, 'track', track);
    if (state?.occupied) return `track ${track} occupied`;
    if (state?.locking === 'route' || state?.locking === 'overlap') return `route locking on track ${track}`;
  }
  return undefined;
}

/** The last tracks of the routes whose overlaps hold the points. A train there keeps them locked after its route has gone. */
export const overlapBerthsOf = ({ ends }: PointsDef, network: Network): string[] =>
  ends.flatMap(({ track }) =>
    network.routesOver(track).flatMap(({ tracks, overlap }) => (overlap.includes(track) ? tracks.slice(-1) : [])),
  );

const mayBeInOverlap = (def: PointsDef, picture: Picture): boolean =>
  overlapBerthsOf(def, picture.network).some((id) => {
    const state = stateOf(picture, 'track', id);
    return !state || state.occupied || state.locking === 'route';
  });

/** No bit indicates the key. Points that are locked with nothing else to lock them must be keyed where they lie. */
export const key: SteadyControlSpec<'points'> = {
  positions: { normal: ['normal'], centre: ['centre'], reverse: ['reverse'] },
  rest: 'centre',
  allowed({ def, state, picture }) {
    const unseen = def.ends.some(({ track }) => (stateOf(picture, 'track', track)?.locking ?? 'unknown') === 'unknown');
    if (state && !state.locked) return ['centre'];
    if (unseen || (state?.lie !== 'normal' && state?.lie !== 'reverse')) return undefined;
    return (lockedBy(def, picture) ?? mayBeInOverlap(def, picture)) ? ['centre', state.lie] : [state.lie];
  },
  protects: (position, { state }) => position === state?.lie,
  inferred: true,
};
