import type { Point } from '../../../lib/model/geometry';
import { isFixed } from '../../../lib/model/objects';
import type { SignalDef } from '../../../lib/model/objects';
import type { States } from '../../../lib/railway/kinds/kind';
import { isOff } from '../../../lib/railway/kinds/signal';
import { stateOf } from '../../../lib/railway/picture';
import type { Picture } from '../../../lib/railway/picture';
import type { ViewOf } from '../../../lib/railway/views';
import type { Colour } from '../palette';
import { HEAD_RADIUS, HEAD_RADIUS as R, SIGNAL_OFFSET, signalPose } from '../places';
import { circle, closed, dashed, flashing, lines, offset, polygon, rectangle, upright } from '../shapes';
import type { Pose, Shape } from '../shapes';
import { glyph } from './glyphs';
import { badge, collar, inFlight } from './marks';
import type { KindSymbol } from './symbol';

export const POST_LENGTH = 24;

/** Where a signal that can be replaced, keyed or put on auto re-clear shows that. */
export const signalBadgeAt = (def: SignalDef): Point | undefined =>
  ['automatic', 'reclearing', 'keySwitch'].some((name) => def.indications.includes(name))
    ? offset(signalPose(def), -POST_LENGTH - 11, 0)
    : undefined;

/** A main head is round, an automatic one square, and a shunt one a triangle. */
function head(def: SignalDef, pose: Pose, colour: Colour, width?: number): Shape {
  const r = R - (width ?? 0) / 2;
  if (def.type === 'automatic') return polygon(rectangle(pose, r * 1.85, r * 1.85), colour, width);
  if (def.type === 'shunt')
    return polygon([offset(pose, -r, r), offset(pose, r * 1.25, 0), offset(pose, -r, -r)], colour, width);
  return circle(pose.at, r, colour, width);
}

function aspect(def: SignalDef, pose: Pose, shown: States['signal']['aspect'] | undefined): Shape[] {
  const flat = upright(pose.at);
  const stroke = (from: [number, number], to: [number, number]): Point[] => [
    offset(flat, ...from),
    offset(flat, ...to),
  ];
  switch (shown) {
    case undefined:
      return [head(def, pose, 'lost', 1.6), lines([stroke([-5, -2], [2, 5]), stroke([-2, -5], [5, 2])], 'lost', 2)];
    case 'stop':
      return [head(def, pose, 'stop', 2.6), lines([stroke([-R + 2, 0], [R - 2, 0])], 'stop', 2.6)];
    case 'proceed':
      return [head(def, pose, 'proceed')];
    case 'caution':
      return [head(def, pose, 'caution'), lines([stroke([-3, -3], [3, 3])], 'background', 2.2)];
    case 'clear':
      // The bits cannot tell yellow from green, so it is not drawn as plain green.
      return [head(def, pose, 'proceed'), circle(pose.at, 3.4, 'background'), circle(pose.at, 2.4, 'caution')];
    case 'shunt':
      return def.type === 'shunt'
        ? [head(def, pose, 'shunt')]
        : [
            head(def, pose, 'shunt', 1.4),
            circle(offset(flat, -2.4, -2.4), 2.6, 'shunt'),
            circle(offset(flat, 2.4, 2.4), 2.6, 'shunt'),
          ];
    case 'invalid':
      return [flashing(head(def, pose, 'attention', 1.6)), glyph('?', pose.at, 'attention')];
    default:
      return [head(def, pose, 'post', 1.2)];
  }
}

/** Fleeting: two arrowheads behind the post, where any main signal has room for them. */
const chevrons = (pose: Pose): Shape =>
  lines(
    [-8, -15].map((back) => [offset(pose, back, 6), offset(pose, back + 5.5, 0), offset(pose, back, -6)]),
    'text',
    2.6,
  );

function endSymbol(def: SignalDef, colour: Colour): Shape {
  if (def.type === 'boundary') return lines([[offset(def, 3, 8), offset(def, 12, 0), offset(def, 3, -8)]], colour, 3);
  return lines([[offset(def, -5, 9), offset(def, 1, 9), offset(def, 1, -9), offset(def, -5, -9)]], colour, 3);
}

function draw(def: SignalDef, view: ViewOf<'signal'>, picture: Picture): Shape[] {
  const { state, blocks, pending } = view;
  const pose = signalPose(def);
  const behind = (by: number): Pose => ({ ...pose, at: offset(pose, -by, 0) });
  const postColour = state ? 'post' : 'lost';
  if (isFixed(def)) {
    return [
      endSymbol(def, postColour),
      ...collar(blocks, rectangle(behind(14), 8, 17)),
      ...inFlight(pending, pose, 40, 26),
    ];
  }
  const toLine = def.side === 'left' ? -1 : 1;
  const post = [
    offset(pose, -R, 0),
    offset(pose, -POST_LENGTH, 0),
    offset(pose, -POST_LENGTH, toLine * (SIGNAL_OFFSET - 6)),
  ];
  // Approach locking stands whenever a signal has cleared. It is news only once the signal is back at stop, and
  // calls for attention only if it was not a passing train that put it back.
  const held = state?.approachLocked && !isOff(state.aspect);
  const passed = def.ahead !== undefined && stateOf(picture, 'track', picture.network.leg(def.ahead).track)?.occupied;
  const square = rectangle(pose, 2 * R + 6, 2 * R + 6);
  const frame = passed
    ? [polygon(square, 'post', 1.2)]
    : [lines(dashed(closed(square), 3, 2.5), 'attention', 1.6), flashing(polygon(square, 'attention', 2.4))];
  const cross = [-1, 1].map((side) => [offset(pose, -R, side * R), offset(pose, R, -side * R)]);
  const badgeAt = signalBadgeAt(def);
  const letter = state?.replaced ? 'E' : state?.keySwitchOperated ? 'K' : state?.reclearing ? 'A' : undefined;
  return [
    lines([post], postColour, 2),
    ...collar(blocks, rectangle(behind(15.5), 8, 17)),
    ...aspect(def, pose, state?.aspect),
    ...(held ? frame : []),
    ...(state?.lampFailed ? [lines(cross, 'attention', 2)] : []),
    ...(state?.filamentFailed && !state.lampFailed ? [lines(cross.slice(0, 1), 'attention', 2)] : []),
    ...(badgeAt && letter ? badge('square', letter, badgeAt, 'text') : []),
    ...(state?.fleeting ? [chevrons(behind(POST_LENGTH + 1))] : []),
    ...inFlight(pending, behind(8), 42, 24),
  ];
}

export const signalSymbol: KindSymbol<'signal'> = {
  draw,
  places: (def) => [signalPose(def).at],
  targets: (def) => [{ line: [signalPose(def).at, offset(signalPose(def), -14, 0)] }],
  unknownPlaces: (def) => [offset(signalPose(def), HEAD_RADIUS + 11, 0)],
};
