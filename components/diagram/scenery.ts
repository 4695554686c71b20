import { boxAround, cornersOf, lineLength, placeOn, slice } from '../../lib/model/geometry';
import type { Box } from '../../lib/model/geometry';
import type { Network } from '../../lib/model/network';
import type { Layout } from '../../lib/model/site';
import { lines, offset, polygon } from './shapes';
import type { Pose, Shape } from './shapes';
import { BLADE } from './symbols/track';

/** Where one-way lines have room for an arrow, on the side away from their signals. */
export function arrowPoses(network: Network, legs = network.layout.legs): Pose[] {
  return legs.flatMap(({ oneWay, track, line, hidden }) => {
    if (oneWay === undefined) return [];
    const { points, axleCounter } = network.get('track', track);
    if (hidden || points.length > 0 || axleCounter || lineLength(line) < 60 || lineLength(line) > 160) return [];
    const pose = placeOn(network.line(oneWay), lineLength(line) / 2);
    return { ...pose, at: offset(pose, 0, -14) };
  });
}

/** What never changes: platforms, walls and direction arrows. */
export function sceneryShapes({ scenery }: Layout, network: Network): Shape[] {
  const arrows = arrowPoses(network).flatMap((pose) => [
    [offset(pose, -10, 0), offset(pose, 9, 0)],
    [offset(pose, 4, 4), offset(pose, 10, 0), offset(pose, 4, -4)],
  ]);
  // A faint line stays in the gap of an open leg, or a slip would fall apart into loose pieces.
  const legs = network.all('points').flatMap(({ ends }) => ends.flatMap(({ normal, reverse }) => [normal, reverse]));
  const blades = legs.map((step) => slice(network.line(step), 0, BLADE));
  return [
    ...scenery.platforms.flatMap(({ box }) => [
      polygon(cornersOf(box), 'scenery'),
      polygon(cornersOf(box), 'background', 1),
    ]),
    lines(blades, 'rule', 1.6),
    lines(scenery.lines, 'rule', 2.5),
    lines(arrows, 'trackClear', 1.4),
  ];
}

export function extentOf({ legs, scenery, objects, berths }: Layout): Box {
  if (legs.length === 0) return boxAround([{ x: 0, y: 0 }], 30);
  const labels = scenery.labels.flatMap(({ at, text }) =>
    [-1, 1].map((side) => ({ x: at.x + side * text.length * 3, y: at.y })),
  );
  return boxAround(
    [
      ...legs.flatMap(({ line }) => line),
      ...labels,
      ...berths.flatMap(({ at, signal }) => (at && !signal ? at : [])),
      ...objects.flatMap((def) => (def.kind === 'equipment' && def.at) || []),
      ...scenery.platforms.flatMap(({ box }) => cornersOf(box)),
    ],
    30,
  );
}
