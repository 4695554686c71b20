import { add, placeOn, slice } from '../../../lib/model/geometry';
import type { PointsDef } from '../../../lib/model/objects';
import type { Picture } from '../../../lib/railway/picture';
import { isUnreported } from '../../../lib/railway/views';
import type { ViewOf } from '../../../lib/railway/views';
import { pointsMarkPose } from '../places';
import { hatched, offset, polygon, rectangle, upright } from '../shapes';
import type { Shape } from '../shapes';
import { badge, collar, inFlight } from './marks';
import type { KindSymbol } from './symbol';
import { BLADE } from './track';

/** The lie itself is drawn by the track, as the leg that has no gap. */
function draw(def: PointsDef, view: ViewOf<'points'>, { network }: Picture): Shape[] {
  const { state } = view;
  if (isUnreported(view)) return [];
  return def.ends.flatMap((end) => {
    const mark = pointsMarkPose(end, network);
    const marks = (): Shape[] => {
      if (!state) return hatched([end.normal, end.reverse].map((step) => slice(network.line(step), 0, BLADE)));
      if (state.lie === 'invalid') return badge('square', '?', mark.at, 'attention');
      if (state.isolated) return badge('square', 'I', mark.at, 'attention');
      if (state.keyed === 'normal' || state.keyed === 'reverse')
        return badge('square', state.keyed === 'normal' ? 'N' : 'R', mark.at, 'text');
      if (state.keyed === 'unknown' && state.locked && def.controls.includes('centre'))
        return badge('round', '?', mark.at, 'text');
      return state.locked ? [polygon(rectangle({ ...mark, at: add(mark.at, mark.outward, 5.5) }, 9, 3.5), 'post')] : [];
    };
    const toe = placeOn(network.line(end.toe), 7);
    return [
      ...marks(),
      ...collar(view.blocks, rectangle(toe, 8, 17)),
      ...inFlight(view.pending, upright(end.at), 46, 50),
    ];
  });
}

export const pointsSymbol: KindSymbol<'points'> = {
  draw,
  places: ({ ends }) => ends.map(({ at }) => at),
  targets: ({ ends }, network) =>
    ends.flatMap((end) => [{ line: [end.at] }, { line: [pointsMarkPose(end, network).at], handicap: 5 }]),
  unknownPlaces: ({ ends }, network) => ends.map((end) => offset(pointsMarkPose(end, network), -16, 0)),
  alsoDraws: ({ ends }) => ends.map(({ track }) => track),
};
