import { distance, distanceToLine } from '../../lib/model/geometry';
import type { ObjectDef, Point } from '../../lib/model/site';
import type { Network } from '../../lib/model/network';
import { placesOf, pointsMarkPose, signalPose } from './places';
import { offset } from './shapes';

const SYMBOL_REACH = 14;
const TRACK_REACH = 8;

/** The object at a place. `reach` widens every target, for a finger or a distant view. Symbols win over their track. */
export function objectAt(
  network: Network,
  at: Point,
  reach: number,
  among = network.layout.objects,
): ObjectDef | undefined {
  const distanceTo = (def: ObjectDef): number => {
    if (def.kind === 'route' || def.kind === 'health') return Infinity;
    if (def.kind === 'track')
      return Math.min(
        ...def.legs.map((leg) => (network.leg(leg * 2).hidden ? Infinity : distanceToLine(at, network.line(leg * 2)))),
      );
    if (def.kind === 'signal') return distanceToLine(at, [signalPose(def).at, offset(signalPose(def), -14, 0)]);
    if (def.kind === 'points') {
      return Math.min(
        ...def.ends.map((end) => Math.min(distance(at, end.at), distance(at, pointsMarkPose(end, network).at) + 5)),
      );
    }
    return Math.min(...placesOf(def, network).map((place) => distance(at, place)));
  };
  const candidates = among.flatMap((def) => {
    const away = distanceTo(def);
    const limit = Math.max(reach, def.kind === 'track' ? TRACK_REACH : SYMBOL_REACH);
    return away <= limit ? { def, score: def.kind === 'track' ? away + limit * 1.4 : away } : [];
  });
  return candidates.sort((a, b) => a.score - b.score)[0]?.def;
}
