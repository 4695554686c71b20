import { add, headingFrom, leftOf, segments } from '../../../lib/model/geometry';
import type { Point } from '../../../lib/model/geometry';
import type { Network } from '../../../lib/model/network';
import type { RouteDef, Step } from '../../../lib/model/objects';
import type { Picture } from '../../../lib/railway/picture';
import { isUnreported } from '../../../lib/railway/views';
import type { ViewOf } from '../../../lib/railway/views';
import { signalPose } from '../places';
import { dashed, lines, offset } from '../shapes';
import type { Shape } from '../shapes';
import { collar } from './marks';
import type { KindSymbol } from './symbol';

/** Two lines that run beside a route or a section, one on each side. */
export function outlineOf(steps: readonly Step[], network: Network): Point[][] {
  const straights = steps.filter((step) => !network.leg(step).hidden).flatMap((step) => segments(network.line(step)));
  return [7, -7].flatMap((side) =>
    straights.map(([from, to]) => [from, to].map((at) => add(at, leftOf(headingFrom(from, to)), side))),
  );
}

/** A route that is set shows as its tracks. Its own symbol is for a request in flight, and for a block. */
function draw(def: RouteDef, { pending, blocks, state }: ViewOf<'route'>, picture: Picture): Shape[] {
  const { network } = picture;
  const entrance = network.get('signal', def.entrance);
  const arrow = [offset(entrance, 3, 9), offset(entrance, 19, 0), offset(entrance, 3, -9)];
  const outline =
    pending.length > 0
      ? [
          lines(
            outlineOf(def.steps, network).flatMap((line) => dashed(line)),
            'text',
            1.6,
          ),
        ]
      : [];
  // Over tracks that a feed does not report, a route is drawn by itself, and narrow, since nothing says that it is clear.
  const fed =
    def.feed && state?.set
      ? [
          lines(
            def.steps.flatMap((step) => {
              const { hidden, track } = network.leg(step);
              return hidden || !isUnreported(picture.view(track)) ? [] : [network.line(step)];
            }),
            'routeSet',
            3,
          ),
        ]
      : [];
  return [...fed, ...outline, ...collar(blocks, arrow)];
}

export const routeSymbol: KindSymbol<'route'> = {
  draw,
  places: ({ entrance }, network) => [signalPose(network.get('signal', entrance)).at],
  targets: () => [],
  covers: ({ entrance, steps }, network) => [
    [network.get('signal', entrance).at],
    ...steps.map((step) => network.line(step)),
  ],
};
