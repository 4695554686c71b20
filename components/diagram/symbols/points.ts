import { isUnreported } from '../../../lib/features/describer/feed-objects';
import type { Picture } from '../../../lib/railway/picture';
import { add, placeOn, slice } from '../../../lib/model/geometry';
import type { PointsDef } from '../../../lib/model/site';
import type { ViewOf } from '../../../lib/wire/states';
import { pointsMarkPose } from '../places';
import { hatched, polygon, rectangle, upright } from '../shapes';
import type { Shape } from '../shapes';
import { badge, collar, inFlight } from './marks';
import { BLADE } from './track';

/** The lie itself is drawn by the track, as the leg that has no gap. */
export function pointsSymbol(def: PointsDef, view: ViewOf<'points'>, { network }: Picture): Shape[] {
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
