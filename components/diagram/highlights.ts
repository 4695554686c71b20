import type { Desk } from '../../lib/client/desk';
import { range } from '../../lib/util/collections';
import { protectionOf } from '../../lib/features/protection/worksite';
import { add, boxAround, cornersOf } from '../../lib/model/geometry';
import type { Point } from '../../lib/model/site';
import type { Network } from '../../lib/model/network';
import { placesOf } from './places';
import { circle, closed, dashed, lines } from './shapes';
import type { Shape } from './shapes';
import { outlineOf } from './symbols/route';

const RING = 14;

export const availableExit = (at: Point): Shape => circle(at, RING, 'selection', 3.2);
export const unavailableExit = (at: Point): Shape[] => [circle(at, RING, 'dimText', 1)];

/** An exit that takes more than one route to reach. */
export const distantExit = (at: Point): Shape =>
  lines(
    dashed(
      closed(
        range(0, 24).map((part) =>
          add(at, { x: Math.cos((part * Math.PI) / 12), y: Math.sin((part * Math.PI) / 12) }, RING),
        ),
      ),
      5,
      3.8,
    ),
    'selection',
    1.8,
  );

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

/** A worksite that is being marked out: its sections, and a ring on each signal and set of points that would be blocked. */
function marked(tracks: readonly string[], network: Network): Shape[] {
  const { signals, points } = protectionOf(tracks, network);
  const steps = tracks.flatMap((id) => network.get('track', id).legs.map((leg) => leg * 2));
  const defs = [...signals, ...points].flatMap((id) => network.find(id) ?? []);
  return [
    lines(outlineOf(steps, network), 'selection', 3.2),
    ...defs.flatMap((def) => placesOf(def, network)).map((at) => circle(at, RING, 'selection', 2)),
  ];
}

/** Feedback for the hand, drawn apart from the railway's own state. */
export function highlights(desk: Desk): Shape[] {
  const { network } = desk.store;
  const { selected, step } = desk;
  if (desk.marking) return marked(desk.marking, network);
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
  const hovered = desk.chainsTo(desk.hovered);
  const chain = step?.type === 'chain' ? step.chosen : (hovered.find((each) => !desk.chainRefusal(each)) ?? []);
  if (chain.length > 0)
    shapes.push(
      lines(
        outlineOf(
          chain.flatMap(({ steps }) => steps),
          network,
        ),
        'selection',
        2,
      ),
    );
  for (const exit of step?.type === 'exit' ? step.distant.keys() : [])
    if (desk.chainsTo(exit).length > 0) shapes.push(...placesOf(network.get('signal', exit), network).map(distantExit));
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
