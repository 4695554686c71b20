/** Where each object's symbol stands. Drawing, labelling and hit testing all take it from here. */
import { add, distance, dot, headingFrom, leftOf, placeOn, segments } from '../../lib/model/geometry';
import type { Point } from '../../lib/model/geometry';
import type { Network } from '../../lib/model/network';
import { isFixed } from '../../lib/model/objects';
import type { EquipmentDef, PointsEnd, SignalDef, TrackDef } from '../../lib/model/objects';
import { equipmentTypes } from '../../lib/railway/kinds/equipment/types';
import { must } from '../../lib/util/collections';
import { offset } from './shapes';
import type { Pose } from './shapes';

export const HEAD_RADIUS = 7.5;
export const SIGNAL_OFFSET = 16;

/** The centre of a signal's head: beside the line, just short of its joint. A buffer or boundary is on the line. */
export function signalPose(def: SignalDef): Pose {
  if (isFixed(def)) return def;
  return {
    at: offset(def, -HEAD_RADIUS - 2, def.side === 'left' ? SIGNAL_OFFSET : -SIGNAL_OFFSET),
    heading: def.heading,
  };
}

/** The middle of a section's longest straight, heading rightwards so that its left is up the screen. */
export function trackPose(def: TrackDef, network: Network): Pose {
  const straights = def.legs.flatMap((leg) => segments(network.line(leg * 2)));
  const [from, to] = must(straights.sort((a, b) => distance(...b) - distance(...a))[0], 'line');
  const heading = to.x >= from.x ? headingFrom(from, to) : headingFrom(to, from);
  return { at: { x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 }, heading };
}

export const badgePose = (track: TrackDef, network: Network): Pose => {
  const pose = trackPose(track, network);
  return { ...pose, at: offset(pose, 0, -17) };
};

/** A switch's marks stand beside its toe, on the turnout's side. `outward` is the other side, where its name goes. */
export function pointsMarkPose(end: PointsEnd, network: Network): Pose & { outward: Point } {
  const { heading } = placeOn(network.line(end.normal), 0);
  const turnout = placeOn(network.line(end.reverse), 0).heading;
  const outward = add({ x: 0, y: 0 }, leftOf(heading), dot(leftOf(heading), turnout) > 0 ? -1 : 1);
  return { at: add(add(end.at, outward, -15), heading, -10), heading, outward };
}

/** The room that a piece of equipment takes, and where its warning goes: clear of the line, for a crossing. */
export function equipmentSize(
  type: EquipmentDef['type'],
  { at, heading }: Pose,
): { width: number; height: number; warningAt: Point } {
  const { symbol } = equipmentTypes[type];
  const [along, across] =
    symbol === 'crossing' ? [22, 46] : symbol === 'arrows' ? [33, 18] : symbol === 'trainStop' ? [20, 18] : [27, 18];
  const turns = (symbol === 'crossing' || symbol === 'arrows') && heading.x === 0;
  const [width, height] = turns ? [across, along] : [along, across];
  return { width, height, warningAt: { x: at.x + width / 2 + 10, y: at.y - (symbol === 'crossing' ? 16 : 0) } };
}
