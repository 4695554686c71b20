import type { Desk } from '../../lib/client/desk';
import { boxAround, cornersOf } from '../../lib/model/geometry';
import type { Point } from '../../lib/model/geometry';
import { browserFeatures } from '../ui/feature';
import { circle, lines } from './shapes';
import type { Shape } from './shapes';
import { placesOf } from './symbols';
import { outlineOf } from './symbols/route';

export const RING = 14;

export const availableExit = (at: Point): Shape => circle(at, RING, 'selection', 3.2);
export const unavailableExit = (at: Point): Shape[] => [circle(at, RING, 'dimText', 1)];

/** Four corners round the selected object. */
export function brackets(at: Point): Shape {
  const corners = cornersOf(boxAround([at], RING + 1));
  const arms = corners.map(({ x, y }) => [
    { x: x + Math.sign(at.x - x) * 7, y },
    { x, y },
    { x, y: y + Math.sign(at.y - y) * 7 },
  ]);
  return lines(arms, 'selection', 2);
}

/** Feedback for the hand, drawn apart from the railway's own state. */
export function highlights(desk: Desk): Shape[] {
  const { network } = desk.store;
  const { selected, step } = desk;
  const added = browserFeatures().flatMap((feature) => feature.highlights?.(desk) ?? []);
  if (desk.picks) return added;
  const track = selected?.kind === 'axleCounter' ? network.get('track', selected.track) : selected;
  const shapes =
    track?.kind === 'track'
      ? [
          lines(
            outlineOf(
              track.legs.map((leg) => leg * 2),
              network,
            ),
            'selection',
            1.6,
          ),
        ]
      : (selected && selected.kind !== 'health' ? placesOf(selected, network) : []).map(brackets);
  const choices = step?.type === 'class' ? step.routes : desk.routesTo(desk.hovered);
  const previewed =
    choices.find((route) => !desk.routeOffer(route).refusal) ?? (selected?.kind === 'route' ? selected : undefined);
  if (previewed) shapes.push(lines(outlineOf(previewed.steps, network), 'selection', 2));
  shapes.push(...added);
  for (const exit of new Set(
    step?.type === 'exit' ? network.routesFrom(step.entrance).map((route) => route.exit) : [],
  )) {
    const available = desk.routesTo(exit).some((route) => !desk.routeOffer(route).refusal);
    shapes.push(
      ...placesOf(network.get('signal', exit), network).flatMap((at) =>
        available ? availableExit(at) : unavailableExit(at),
      ),
    );
  }
  return shapes;
}
