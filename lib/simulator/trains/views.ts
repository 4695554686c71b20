import { lineLength, slice } from '../../model/geometry';
import type { Network } from '../../model/network';
import type { TrainView } from '../../wire/simulation';
import type { TrainPlan } from './train-plan';

const heldWords = {
  stopped: 'Stopped by the instructor',
  overran: 'Could not stop at its signal; needs authority',
  'passed at danger': 'Passed a signal at danger; needs authority',
  unsignalled: 'Has no signal ahead; needs authority',
  collided: 'Collided',
  derailed: 'Derailed',
};

/** A train as the instructor sees it: where it really is, whatever the tracks show. */
export function viewOf(trainPlan: TrainPlan, network: Network): TrainView {
  const { id, train, dwelling } = trainPlan;
  const { held, heldAt, missing, authorisedPast, speedMs } = train;
  const lines = train.spans().flatMap(({ step, fromM, toM }) => {
    const { hidden, lengthM } = network.leg(step);
    const scale = lineLength(network.line(step)) / lengthM;
    return hidden || toM <= fromM ? [] : [slice(network.line(step), fromM * scale, toM * scale)];
  });
  const doing =
    (held && heldWords[held]) ||
    (missing && `Will pass ${missing.id} at danger`) ||
    (authorisedPast && `Authorised past ${authorisedPast.id}`) ||
    (dwelling && 'At a stop') ||
    (heldAt && `Waiting at signal ${heldAt.id}`) ||
    (speedMs > 0 ? 'Running' : 'Standing');
  return {
    ...trainPlan.report(),
    id,
    description: trainPlan.description,
    doing,
    track: network.leg(train.head).track,
    speedKmh: Math.round(speedMs * 3.6),
    stopped: held === 'stopped',
    wantsAuthority:
      speedMs === 0 &&
      !train.wrecked &&
      ((held !== undefined && held !== 'stopped') || (heldAt !== undefined && !dwelling)),
    bound: trainPlan.bound,
    dueS: trainPlan.dueS,
    lines: lines.toReversed(),
  };
}
