import { reversed } from '../../model/network';
import type { SignalDef, Step } from '../../model/objects';
import type { Approach, Times } from './times';
import type { Trackside } from './trackside';

/**
 * The tracks from which a driver could have seen an aspect that depends on this signal: back to the berth of the signal
 * in rear, and of the one before that where the first is a repeater or is within braking distance (5).
 * `leadsHere` says whether a controlled signal has a route set. One that has none is at stop whatever this one shows.
 */
export function approachOf(
  signal: SignalDef,
  trackside: Trackside,
  times: Times,
  leadsHere: (signal: SignalDef) => boolean,
): Approach {
  const { network } = trackside;
  const approach: Approach = { tracks: [], lengthM: 0 };
  const seen = new Set<number>();
  let [speedKmh, lastTrack, screened] = [0, undefined as string | undefined, false];
  // No train can come over points that are against it, but the time is still that of the whole approach.
  const further = (back: Step): Step | 'end' => {
    const next = trackside.next(back);
    screened ||= next === 'points against';
    return next === 'points against' ? (network.onward(back)[0]?.step ?? 'end') : next;
  };
  for (
    let back = signal.approach === undefined ? 'end' : reversed(signal.approach);
    typeof back === 'number' && !seen.has(back);
    back = further(back)
  ) {
    const { track, lengthM } = network.leg(back);
    const rear = seen.size > 0 ? network.signalAtEnd(reversed(back)) : undefined;
    if (rear?.type === 'main' || rear?.type === 'automatic') {
      if (lastTrack !== undefined) break;
      approach.rearM ??= approach.lengthM;
      screened ||= rear.type === 'main' && !leadsHere(rear);
      if (!rear.repeater && approach.lengthM >= times.brakingM(speedKmh)) lastTrack = track;
    }
    if (lastTrack !== undefined && track !== lastTrack) break;
    if (!screened && approach.tracks.at(-1) !== track) approach.tracks.push(track);
    approach.lengthM += lengthM;
    speedKmh = Math.max(speedKmh, network.get('track', track).speedKmh);
    seen.add(back);
  }
  return approach;
}
