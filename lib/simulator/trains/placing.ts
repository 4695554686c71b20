/** Where a train can be put on to the layout without being a danger to any other. */
import { legOf, reversed } from '../../model/network';
import type { SignalDef, Step } from '../../model/objects';
import { must } from '../../util/collections';
import type { Entry } from './entries';
import type { Consist } from './train';
import type { TrafficWorld } from './train-plan';

const SHORT_OF_SIGNAL_M = 5;

export interface Place {
  steps: Step[];
  headM: number;
  /** The steps that it takes for itself: those under it, and for a train running in, those up to its first signal. */
  claims: Step[];
  running: boolean;
}

/** At an end of the layout: running in over it, or standing against its buffer. */
export function placeAtEntry(
  { steps, atBuffer, lengthM: roadM }: Entry,
  lengthM: number,
  { trackside: { network } }: TrafficWorld,
): Place {
  let headM = atBuffer ? Math.max(0.05, Math.min(lengthM + 5, roadM - 5)) : 0.05;
  let count = 1;
  while (headM > network.leg(must(steps[count - 1], 'step')).lengthM)
    headM -= network.leg(must(steps[count++ - 1], 'step')).lengthM;
  return { steps: steps.slice(0, count), headM, claims: steps, running: !atBuffer };
}

/** Standing at a signal, or why it cannot. Its tail may hang over the end of a line, but not over points. */
export function placeAtSignal(
  { id, approach }: SignalDef,
  lengthM: number,
  { trackside: { network } }: TrafficWorld,
): Place | string {
  if (approach === undefined) return `There is no track in rear of signal ${id}`;
  const steps = [approach];
  let headM = network.leg(approach).lengthM - SHORT_OF_SIGNAL_M;
  for (let coveredM = headM; coveredM < lengthM;) {
    const [way] = network.onward(reversed(must(steps[0], 'step')));
    if (!way) break;
    if (way.points || steps.includes(reversed(way.step)))
      return `A train of ${lengthM} m does not fit in rear of signal ${id}`;
    steps.unshift(reversed(way.step));
    coveredM += network.leg(way.step).lengthM;
  }
  const claims = [...steps];
  while (headM <= 0 && steps.length > 1) {
    steps.pop();
    headM += network.leg(must(steps.at(-1), 'step')).lengthM;
  }
  return { steps, headM: Math.max(0.05, headM), claims, running: false };
}

/** Why a train cannot appear there now, if it cannot. */
export function objectionTo(
  { claims }: Place,
  { gauge }: Consist,
  { trackside, interlocking, aspects, plans }: TrafficWorld,
): string | undefined {
  const { network } = trackside;
  const line = interlocking.singleLines.enteredBy(claims)?.line;
  if (line && interlocking.singleLines.wayOf(line)) return `Single line ${line.id} is in use`;
  const own = network.tracksOf(claims);
  for (const id of [...own, ...network.crossedBy(own), ...(line?.tracks ?? [])]) {
    if (trackside.occupied(id) || plans.some(({ train }) => network.tracksOf(train.steps).includes(id)))
      return `Track ${id} is occupied`;
    if (interlocking.locks.has(id) || interlocking.overlapHolders(id).length > 0)
      return `Track ${id} is locked by a route`;
    if (interlocking.blocked.has(id)) return `Track ${id} is blocked`;
    if (network.get('track', id).points.some((points) => !trackside.lie(points)))
      return `The points in ${id} are not at rest`;
  }
  const wrong = own.find((id) => ![gauge, 'dual'].includes(aspects.gauges.gaugeOf(id)));
  if (wrong) return `Track ${wrong} is not ${gauge} gauge`;
  const legs = claims.map(legOf);
  const coming = plans.find(({ train }) =>
    train.wayAhead((signal) => !aspects.isOff(signal)).steps.some((step) => legs.includes(legOf(step))),
  );
  return coming && `${coming.name} has been signalled that way`;
}
