import type { Point } from '../../../lib/model/geometry';
import type { AxleCounterDef } from '../../../lib/model/objects';
import type { Picture } from '../../../lib/railway/picture';
import type { ViewOf } from '../../../lib/railway/views';
import { badgePose } from '../places';
import { circle, hatched, offset } from '../shapes';
import type { Shape } from '../shapes';
import { badge, BADGE_SIZE, inFlight } from './marks';
import type { KindSymbol } from './symbol';

function draw(def: AxleCounterDef, { state, pending }: ViewOf<'axleCounter'>, { network }: Picture): Shape[] {
  const pose = badgePose(network.get('track', def.track), network);
  if (!state) return hatched([[offset(pose, -8, 0), offset(pose, 8, 0)]]);
  const badges = (
    [
      [state.sweep === 'undefined' || state.ure === 'undefined', '?', 'attention'],
      [state.resetAvailable, 'R', 'attention'],
      [state.awaitingSweep, 'W', 'attention'],
      [state.sweep === 'applied', 'S', 'text'],
      [state.ure === 'enabled', 'U', 'text'],
    ] as const
  ).filter(([shown]) => shown);
  const place = (index: number): Point => offset(pose, (index - (badges.length - 1) / 2) * (BADGE_SIZE + 3), 0);
  const idle = [-4.5, 4.5].map((along) => circle(offset(pose, along, 4), 3, 'post', 1.4));
  return [
    ...(badges.length > 0
      ? badges.flatMap(([, letter, colour], index) => badge('round', letter, place(index), colour))
      : idle),
    ...inFlight(pending, pose, Math.max(1, badges.length) * (BADGE_SIZE + 3) + 8, BADGE_SIZE + 6),
  ];
}

export const axleCounterSymbol: KindSymbol<'axleCounter'> = {
  draw,
  places: (def, network) => [badgePose(network.get('track', def.track), network).at],
  unknownPlaces: (def, network) => [offset(badgePose(network.get('track', def.track), network), 0, -16)],
};
