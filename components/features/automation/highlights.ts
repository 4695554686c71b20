import type { Desk } from '../../../lib/client/desk';
import { add } from '../../../lib/model/geometry';
import type { Point } from '../../../lib/model/geometry';
import { range } from '../../../lib/util/collections';
import { RING } from '../../diagram/highlights';
import { closed, dashed, lines } from '../../diagram/shapes';
import type { Shape } from '../../diagram/shapes';
import { placesOf } from '../../diagram/symbols';
import { outlineOf } from '../../diagram/symbols/route';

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

/** The long route that is chosen or pointed at, and the exits that long routes reach. */
export function longRouteHighlights({ store: { network }, step, hovered, parts: { longRoutes } }: Desk): Shape[] {
  const chain =
    step?.type === 'chain' ? step.chosen : longRoutes.chainsTo(hovered).find((each) => !longRoutes.refusal(each));
  return [
    ...(chain
      ? [
          lines(
            outlineOf(
              chain.flatMap(({ steps }) => steps),
              network,
            ),
            'selection',
            2,
          ),
        ]
      : []),
    ...longRoutes.exits().flatMap((exit) => placesOf(network.get('signal', exit), network).map(distantExit)),
  ];
}
