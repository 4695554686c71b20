import type { ObjectDef, Point } from '../../../lib/model/site';
import type { Network } from '../../../lib/model/network';
import { badgePose, equipmentSize, HEAD_RADIUS, pointsMarkPose, signalPose } from '../places';
import { offset } from '../shapes';
import type { Shape } from '../shapes';
import { glyph } from './glyphs';

/** Clear of the object's own marks. A route has no symbol to carry one. */
function placesFor(def: ObjectDef, network: Network): Point[] {
  switch (def.kind) {
    case 'signal':
      return [offset(signalPose(def), HEAD_RADIUS + 11, 0)];
    case 'track':
    case 'axleCounter':
      return [offset(badgePose(def.kind === 'track' ? def : network.get('track', def.track), network), 0, -16)];
    case 'points':
      return def.ends.map((end) => offset(pointsMarkPose(end, network), -16, 0));
    case 'equipment':
      return def.at
        ? [{ x: def.at.x - equipmentSize(def.type, { ...def, at: def.at }).width / 2 - 7, y: def.at.y }]
        : [];
    default:
      return [];
  }
}

/** The mark of an object whose bit list lacks an indication. It is grey, since it always stands and needs no action. */
export const unknownMark = (def: ObjectDef, network: Network): Shape[] =>
  placesFor(def, network).map((at) => glyph('?', at, 'dimText'));
