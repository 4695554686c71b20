import { legOf } from '../../model/network';
import type { Network } from '../../model/network';
import type { Step } from '../../model/objects';
import { append } from '../../util/collections';
import type { Train } from './train';

/** Two trains cannot both be in a section that has points or a diamond, whichever legs they are on. */
const isJunction = (network: Network, track: string): boolean => {
  const { points, crosses } = network.get('track', track);
  return points.length + crosses.length > 0;
};

/** Whether a driver going from one step to the next would see another train in the way. */
export function obstructs(other: Train, from: Step, next: Step, network: Network): boolean {
  const { track } = network.leg(next);
  const whole = track !== network.leg(from).track && isJunction(network, track);
  const near = whole ? [track, ...network.get('track', track).crosses] : [];
  return other.steps.some((step) => legOf(step) === legOf(next) || near.includes(network.leg(step).track));
}

function overlap(a: Train, b: Train, network: Network): boolean {
  const asDrawn = (train: Train) =>
    train.spans().map(({ step, fromM, toM }) => {
      const { lengthM } = network.leg(step);
      return { leg: legOf(step), fromM: step & 1 ? lengthM - toM : fromM, toM: step & 1 ? lengthM - fromM : toM };
    });
  return asDrawn(a).some((one) =>
    asDrawn(b).some((other) => one.leg === other.leg && one.fromM < other.toM && other.fromM < one.toM),
  );
}

/** The pairs of trains that are touching. */
export function collisions(trains: readonly Train[], network: Network): [Train, Train][] {
  const found: [Train, Train][] = [];
  const inside = new Map<string, Train[]>();
  for (const train of trains) {
    const tracks = network.tracksOf(train.steps);
    for (const track of tracks) {
      for (const other of [track, ...network.get('track', track).crosses].flatMap((near) => inside.get(near) ?? [])) {
        if (isJunction(network, track) || overlap(train, other, network)) found.push([other, train]);
      }
    }
    for (const track of tracks) append(inside, track, train);
  }
  return found;
}
