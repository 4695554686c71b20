import type { Point } from '../../../lib/model/geometry';
import type { EquipmentDef } from '../../../lib/model/objects';
import { isReleased } from '../../../lib/railway/kinds/equipment/steady-controls';
import { equipmentTypes } from '../../../lib/railway/kinds/equipment/types';
import type { EquipmentType } from '../../../lib/railway/kinds/equipment/types/type';
import type { States } from '../../../lib/railway/kinds/kind';
import type { ViewOf } from '../../../lib/railway/views';
import type { Colour } from '../palette';
import { equipmentSize } from '../places';
import { circle, flashing, hatched, lines, offset, polygon, rectangle, upright } from '../shapes';
import type { Pose, Shape } from '../shapes';
import { glyph } from './glyphs';
import { inFlight } from './marks';
import type { KindSymbol } from './symbol';

type State = States['equipment'];
type Draw = (pose: Pose, state: State) => Shape[];

/** Corners, each as forward and left of a pose. */
const corners = (pose: Pose, ...pairs: [number, number][]): Point[] => pairs.map((pair) => offset(pose, ...pair));

/** Outlined at rest, and solid when there is something to report. */
function plate(letters: string, at: Point, { condition }: State): Shape[] {
  const box = rectangle(upright(at), 26, 16);
  const solid: Colour | undefined = condition === 'alarm' ? 'attention' : condition === 'active' ? 'text' : undefined;
  return [
    polygon(box, solid ?? 'trackClear', solid ? undefined : 1.4),
    ...[...letters].map((letter, index) =>
      glyph(letter, { x: at.x + (index - 0.5) * 10, y: at.y }, solid ? 'background' : 'post'),
    ),
  ];
}

/** A road across the line, with a bar across each of its ends while the crossing operates. */
const crossing: Draw = (pose, { levels }) => {
  const operating = levels.normal === false || levels.notCalled === false;
  const kerbs = [-7, 7].flatMap((along) => [-1, 1].map((side) => corners(pose, [along, side * 7], [along, side * 22])));
  const bars = [-1, 1].map((side) => corners(pose, [-10, side * 13], [10, side * 13]));
  return [lines(kerbs, 'post', 1.8), ...(operating ? [lines(bars, 'text', 3.6)] : [])];
};

/** A lever: upright in a closed frame while locked, and over while it is not. */
const frame: Draw = ({ at }, { levels }) => {
  const pose = upright(at);
  const secure = levels.locked !== false && levels.detected !== false;
  const colour: Colour = secure
    ? 'post'
    : levels.detected === false || levels.reverse || !isReleased(levels)
      ? 'caution'
      : 'text';
  const tip = secure ? offset(pose, 0, 6) : offset(pose, 8, colour === 'text' ? 5 : -1);
  return [
    polygon(corners(pose, [-9, -5], [9, -5], [9, -9], [-9, -9]), colour, secure ? undefined : 1.4),
    lines([[offset(pose, 0, -5), tip]], colour, 2.4),
    circle(tip, 3, colour),
  ];
};

/** An arm that stands up to trip a train, or lies flat. */
const trainStop: Draw = (pose, { levels }) => {
  const base = lines([corners(pose, [-8, -6], [8, -6])], 'post', 2);
  if (levels.normal) return [base, polygon(corners(pose, [-5, -5], [5, -5], [0, 8]), 'stop')];
  if (levels.reverse) return [base, polygon(corners(pose, [-6, -4.5], [9, -4.5], [-6, 0]), 'proceed')];
  return [base, polygon(corners(pose, [-5, -5], [5, -5], [4, 4]), 'post', 1.2)];
};

/** One arrow each way. A block section's are in a frame, and are red where a direction indicator's are white. */
const arrows: Draw = (pose, { type, levels }) => {
  const block = type === 'blockSection';
  const lit = block ? [levels.upClear === false, levels.downClear === false] : [levels.up, levels.down];
  const heads = [-1, 1].map((way, index) =>
    polygon(
      corners(pose, [way * 2.5, 5.5], [way * 13, 0], [way * 2.5, -5.5]),
      lit[index] ? (block ? 'occupied' : 'routeSet') : 'trackClear',
      lit[index] ? undefined : 1.3,
    ),
  );
  return [...heads, ...(block ? [polygon(rectangle(pose, 32, 17), 'trackClear', 1.3)] : [])];
};

/** A key in its lock, or the empty lock. */
const staff: Draw = ({ at }, { levels }) => {
  const pose = upright(at);
  if (!levels.inLock) return [polygon(rectangle(pose, 26, 14), 'attention', 2)];
  const shank = [corners(pose, [-3, 0], [9, 0], [9, -4]), corners(pose, [5, 0], [5, -3.5])];
  return [
    polygon(rectangle(pose, 26, 14), 'trackClear', 1.3),
    circle(offset(pose, -6, 0), 3, 'post', 1.6),
    lines(shank, 'post', 1.8),
  ];
};

const drawings: Record<Extract<EquipmentType['symbol'], string>, Draw> = { crossing, frame, trainStop, arrows, staff };

function warning(at: Point): Shape[] {
  return [polygon(corners(upright(at), [-8, -7], [8, -7], [0, 8]), 'attention'), glyph('!', at, 'background')];
}

export function drawEquipment({ type, at, heading }: EquipmentDef, { state, pending }: ViewOf<'equipment'>): Shape[] {
  const { symbol } = equipmentTypes[type];
  if (!at || !symbol) return [];
  const pose = { at, heading };
  const { width, height, warningAt } = equipmentSize(type, pose);
  const outline = (colour: Colour): Shape => polygon(rectangle(upright(at), width, height), colour, 1.4);
  const body = (): Shape[] => {
    if (!state) return [outline('lost'), ...hatched([corners(upright(at), [4 - width / 2, 0], [width / 2 - 4, 0])])];
    if (state.condition === 'invalid') return [flashing(outline('attention')), glyph('?', at, 'attention')];
    if (state.condition === 'changing') return [outline('post')];
    const own = typeof symbol === 'string' ? drawings[symbol](pose, state) : plate(symbol.plate, at, state);
    return [...own, ...(state.condition === 'alarm' ? warning(warningAt) : [])];
  };
  return [...body(), ...inFlight(pending, upright(at), width + 8, height + 8)];
}

export const equipmentSymbol: KindSymbol<'equipment'> = {
  draw: drawEquipment,
  places: ({ at }) => (at ? [at] : []),
  unknownPlaces: ({ type, at, heading }) =>
    at ? [{ x: at.x - equipmentSize(type, { at, heading }).width / 2 - 7, y: at.y }] : [],
};
