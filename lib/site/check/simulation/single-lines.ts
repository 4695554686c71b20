import { reversed } from '../../../model/network';
import type { Network } from '../../../model/network';
import type { Step } from '../../../model/objects';
import type { SingleLine } from '../../../model/simulation';
import type { Draft } from '../../format/drafts';
import type { Problems } from '../../format/problems';

/** The steps that run through all of these tracks, if they are one plain line. */
function chainOf(tracks: readonly string[], network: Network): Step[] | undefined {
  const legs = tracks.flatMap((id) => network.get('track', id).legs);
  const within = (step: Step): boolean => tracks.includes(network.leg(step).track);
  const starts = legs
    .flatMap((leg) => [leg * 2, leg * 2 + 1])
    .filter((step) => !network.onward(reversed(step)).some((way) => within(way.step)));
  const steps = starts
    .toSorted((a, b) => tracks.indexOf(network.leg(a).track) - tracks.indexOf(network.leg(b).track))
    .slice(0, 1);
  for (const step of steps) {
    const [way] = network.onward(step);
    if (way && !way.points && within(way.step)) steps.push(way.step);
  }
  return steps.length === legs.length ? steps : undefined;
}

export function buildSingleLines(
  drafts: readonly Draft<{ tracks: string[]; permissive: boolean }>[],
  network: Network,
  problems: Problems,
): SingleLine[] {
  const taken = new Map<string, string>();
  return drafts.flatMap(({ id, where, value: { tracks, permissive } }) => {
    const unknown = tracks.find((track) => !network.findOf('track', track));
    const shared = tracks.find((track) => taken.has(track));
    const steps = unknown ? undefined : chainOf(tracks, network);
    for (const track of tracks) if (!taken.has(track)) taken.set(track, id);
    if (steps && !shared) return { id, tracks: network.tracksOf(steps), steps, permissive };
    problems.error(
      where,
      unknown
        ? `there is no track ${unknown}`
        : shared
          ? `${shared} is already in single line ${taken.get(shared)}`
          : 'its tracks must join end to end, with no points',
    );
    return [];
  });
}
