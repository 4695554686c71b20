import { protectionOf } from '../../../lib/features/protection/worksite';
import type { Network } from '../../../lib/model/network';
import { RING } from '../../diagram/highlights';
import { circle, lines } from '../../diagram/shapes';
import type { Shape } from '../../diagram/shapes';
import { placesOf } from '../../diagram/symbols';
import { outlineOf } from '../../diagram/symbols/route';

/** A worksite that is being marked out: its sections, and a ring on each signal and set of points that would be blocked. */
export function marked(tracks: readonly string[], network: Network): Shape[] {
  const { signals, points } = protectionOf(tracks, network);
  const steps = tracks.flatMap((id) => network.get('track', id).legs.map((leg) => leg * 2));
  const defs = [...signals, ...points].flatMap((id) => network.find(id) ?? []);
  return [
    lines(outlineOf(steps, network), 'selection', 3.2),
    ...defs.flatMap((def) => placesOf(def, network)).map((at) => circle(at, RING, 'selection', 2)),
  ];
}
