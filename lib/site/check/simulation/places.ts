import type { Network } from '../../../model/network';
import type { Booking } from '../../../model/simulation';

/** What is wrong with where a train appears or calls. */
export function placeProblems(
  { from, signal }: Pick<Booking, 'from' | 'signal'>,
  calls: readonly string[],
  network: Network,
): string[] {
  const legs = network.findOf('track', from ?? '')?.legs;
  const enclosed = legs?.every((leg) => [leg * 2, leg * 2 + 1].every((step) => network.onward(step).length > 0));
  const type = network.findOf('signal', signal ?? '')?.type;
  return [
    ...((from === undefined) === (signal === undefined) ? ['give one of "from: TRACK" and "signal: SIGNAL"'] : []),
    ...[from ?? [], calls].flat().flatMap((id) => (network.findOf('track', id) ? [] : `there is no track ${id}`)),
    ...(enclosed ? [`trains enter at the end of a line, and ${from} is not at one`] : []),
    ...(signal !== undefined && (!type || type === 'buffer' || type === 'boundary')
      ? [`there is no signal ${signal}`]
      : []),
  ];
}
