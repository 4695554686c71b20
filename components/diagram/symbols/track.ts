import { lineLength, slice } from '../../../lib/model/geometry';
import type { Point } from '../../../lib/model/geometry';
import { legOf, reversed } from '../../../lib/model/network';
import type { Step, TrackDef } from '../../../lib/model/objects';
import { stateOf } from '../../../lib/railway/picture';
import type { Picture } from '../../../lib/railway/picture';
import { isUnreported } from '../../../lib/railway/views';
import type { ViewOf } from '../../../lib/railway/views';
import { badgePose, trackPose } from '../places';
import { dashed, flashing, hatched, lines, offset, rectangle } from '../shapes';
import type { Shape } from '../shapes';
import { collar, inFlight } from './marks';
import type { KindSymbol } from './symbol';

const JOINT_GAP = 1.3;
/** How much of a leg belongs to its points: the part that is missing when they lie the other way. */
export const BLADE = 17;
const SHORT_BLADE = 11;
/** Less of a leg than this beyond its gap would look like a speck of dirt. */
const SLIVER = 4;
const WIDTH = { clear: 5, overlap: 2.5, occupied: 8, fouled: 3 };

const unreported = (parts: Point[][]): Shape => lines(parts, 'dimText', 1.4);

/** The legs of the section that a train could be using: those of the set route, or those that the points join up. */
function legsInUse(def: TrackDef, route: string | null, picture: Picture): Set<number> {
  const { network } = picture;
  const routed =
    route === null
      ? []
      : network
          .get('route', route)
          .steps.map(legOf)
          .filter((leg) => def.legs.includes(leg));
  if (routed.length > 0) return new Set(routed);
  const runsOut = (step: Step, seen: number): boolean => {
    const ways = network.onward(step).filter((way) => network.leg(way.step).track === def.id);
    const open = ways.filter(({ points }) => {
      const lie = points && stateOf(picture, 'points', points.id)?.lie;
      return (lie !== 'normal' && lie !== 'reverse') || lie === points?.lie;
    });
    return ways.length === 0 || seen > def.legs.length || open.some((way) => runsOut(way.step, seen + 1));
  };
  return new Set(def.legs.filter((leg) => runsOut(leg * 2, 0) && runsOut(leg * 2 + 1, 0)));
}

/** How much to leave off the start of a step, and why, unless it is a joint or the points lie the other way. */
function startOf(step: Step, def: TrackDef, picture: Picture): { gap: number; why?: 'undetected' | 'unreported' } {
  const [back, other] = picture.network.onward(reversed(step));
  if (!back?.points || other) return { gap: back && picture.network.leg(back.step).track !== def.id ? JOINT_GAP : 0 };
  const lie = stateOf(picture, 'points', back.points.id)?.lie;
  // In a slip the legs are so short that a full gap would leave nothing of them to see.
  const blade = Math.min(BLADE, Math.max(SHORT_BLADE, lineLength(picture.network.line(step)) * 0.45));
  const gap = lie === back.points.lie ? 0 : blade;
  if (lie === 'undetected' || lie === 'invalid') return { gap, why: 'undetected' };
  return isUnreported(picture.view(back.points.id)) ? { gap, why: 'unreported' } : { gap };
}

/** A mark that floats in the gap and joins nothing. The flash only makes it heavier, so the leg is broken in both halves. */
function undetected(blade: Point[]): Shape[] {
  const length = lineLength(blade);
  const mark = [slice(blade, length * 0.4, length * 0.84)];
  return [lines(mark, 'attention', 2.2), flashing(lines(mark, 'attention', WIDTH.clear + 1))];
}

function draw(def: TrackDef, view: ViewOf<'track'>, picture: Picture): Shape[] {
  const { network } = picture;
  const { state } = view;
  const inUse = state ? legsInUse(def, state.locking === 'route' ? state.route : null, picture) : new Set();
  const paint = (leg: number, parts: Point[][]): Shape[] => {
    if (isUnreported(view)) return [unreported(parts)];
    if (!state) return hatched(parts);
    // Grey means clear, so the legs that the points cut off are thin red while the section is occupied.
    if (state.occupied) return [lines(parts, 'occupied', inUse.has(leg) ? WIDTH.occupied : WIDTH.fouled)];
    if (state.locking === 'unknown') {
      return [
        lines(parts, 'trackClear', WIDTH.clear),
        lines(
          parts.flatMap((part) => dashed(part)),
          'lost',
          2,
        ),
      ];
    }
    if (state.locking === 'none' || !inUse.has(leg)) return [lines(parts, 'trackClear', WIDTH.clear)];
    return [lines(parts, 'routeSet', state.locking === 'route' ? WIDTH.clear + 1 : WIDTH.overlap)];
  };

  const shown = def.legs
    .filter((leg) => !network.leg(leg * 2).hidden)
    .sort((a, b) => Number(inUse.has(a)) - Number(inUse.has(b)));
  const track = shown.flatMap((leg) => {
    const line = network.line(leg * 2);
    const length = lineLength(line);
    const [start, end] = [startOf(leg * 2, def, picture), startOf(leg * 2 + 1, def, picture)];
    const blades = [start, end].flatMap(({ gap, why }, backwards) => {
      if (!why) return [];
      const blade = slice(network.line(leg * 2 + backwards), 0, Math.min(length, gap));
      return why === 'undetected' ? undetected(blade) : unreported([blade]);
    });
    const steady =
      start.gap + end.gap + (start.gap + end.gap > 2 * JOINT_GAP ? SLIVER : 0) < length
        ? paint(leg, [slice(line, start.gap, length - end.gap)])
        : [];
    return [...steady, ...blades];
  });
  if (shown.length === 0) return [];
  const pose = trackPose(def, network);
  return [...track, ...collar(view.blocks, rectangle(pose, 10, 17)), ...inFlight(view.pending, pose, 34, 20)];
}

export const trackSymbol: KindSymbol<'track'> = {
  draw,
  places: (def, network) => [trackPose(def, network).at],
  targets: ({ legs }, network) =>
    legs.flatMap((leg) => (network.leg(leg * 2).hidden ? [] : { line: network.line(leg * 2) })),
  unknownPlaces: (def, network) => [offset(badgePose(def, network), 0, -16)],
  alsoDraws: ({ legs }, network) =>
    legs
      .flatMap((leg) => [...network.onward(leg * 2), ...network.onward(leg * 2 + 1)])
      .flatMap(({ step }) => network.signalAtEnd(reversed(step))?.id ?? []),
};
