/** A berth for each signal, and a step for each way from one to the next. */
import type { BerthDef, StepRule } from '../../../model/describer';
import { lineLength, placeOn } from '../../../model/geometry';
import type { Point } from '../../../model/geometry';
import { reversed } from '../../../model/network';
import type { Network } from '../../../model/network';
import { isFixed } from '../../../model/objects';
import type { SignalDef } from '../../../model/objects';
import { pathsFrom } from '../../../model/paths';
import { append, unique } from '../../../util/collections';

/** How far behind its signal the middle of a berth's box is. */
const BEHIND = 30;

export const hasBerth = ({ type, repeater, approach }: SignalDef): boolean =>
  approach !== undefined && !(type === 'automatic' && repeater);

/** The plain line in rear of a signal, backwards from it as far as the signal before. */
function lineBehind({ approach = 0 }: SignalDef, network: Network): number[] {
  const steps = new Set([reversed(approach)]);
  for (const back of steps) {
    const [way] = network.onward(back);
    const rear = way && network.signalAtEnd(reversed(way.step));
    if (way && !way.points && !(rear && hasBerth(rear))) steps.add(way.step);
  }
  return [...steps];
}

function placeFor(signal: SignalDef, network: Network): Point {
  const line = lineBehind(signal, network).flatMap((step, at) =>
    at > 0 && network.leg(step).hidden ? [] : network.line(step),
  );
  return lineLength(line) >= BEHIND
    ? placeOn(line, BEHIND).at
    : { x: signal.at.x - signal.heading.x * BEHIND, y: signal.at.y - signal.heading.y * BEHIND };
}

export function berthAt(signal: SignalDef, network: Network): BerthDef {
  const section = network.tracksOf(lineBehind(signal, network));
  const atLineEnd = signal.approach !== undefined && network.onward(reversed(signal.approach)).length === 0;
  const { id, interlocking } = signal;
  return {
    id,
    at: placeFor(signal, network),
    interlocking,
    signal: id,
    track: section[0],
    section,
    queue: [],
    ends: isFixed(signal) || signal.ahead === undefined || atLineEnd,
  };
}

/** Also adds to each berth's section the tracks that lead to it. */
export function deriveSteps(berths: ReadonlyMap<string, BerthDef>, network: Network): StepRule[] {
  const leading = new Map<BerthDef, string[]>();
  const berthOf = (signal: SignalDef | undefined): BerthDef | undefined =>
    berths.get(signal?.id ?? '')?.signal ? berths.get(signal?.id ?? '') : undefined;
  const steps = network.all('signal').flatMap((signal) => {
    const from = berthOf(signal);
    const paths =
      from &&
      !isFixed(signal) &&
      pathsFrom(network, signal, { endsAt: (each) => berthOf(each) !== undefined, allows: () => true });
    return (paths || []).flatMap(({ steps: way, points, exit }): StepRule[] => {
      const [to, tracks] = [berthOf(exit), network.tracksOf(way)];
      const [track, ...rest] = tracks;
      if (!from || track === undefined) return [];
      if (to) for (const id of tracks) append(leading, to, id);
      const routes = network.routesOver(track).filter((route) => way.every((step) => route.steps.includes(step)));
      const next = exit?.ahead === undefined ? [] : [network.leg(exit.ahead).track];
      return [
        {
          from: from.id,
          to: to?.id,
          track,
          after: from.track,
          beyond: [...rest, ...next],
          signal: signal.id,
          points,
          routes: routes.map(({ id }) => id),
        },
      ];
    });
  });
  for (const [berth, tracks] of leading) berth.section = unique([...berth.section, ...tracks]);
  return steps;
}
