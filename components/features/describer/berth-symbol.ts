import type { Point } from '../../../lib/model/geometry';
import type { Colour } from '../../diagram/palette';
import { closed, dashed, lines, polygon, rectangle, upright } from '../../diagram/shapes';
import type { Shape } from '../../diagram/shapes';

export interface BerthLook {
  /** `placeholder` is an undescribed train's, and `unheard` a feed's berth that has not been heard of. A `note` is no train. */
  state: 'live' | 'note' | 'placeholder' | 'lastKnown' | 'unheard' | 'empty';
  /** What the box would otherwise hide of its track. */
  occupied?: boolean;
  blocked?: boolean;
  selected?: boolean;
}

export const BERTH = { width: 44, height: 17, size: 15 };

export const inkOf = ({ state }: BerthLook): Colour =>
  state === 'placeholder' ? 'background' : state === 'live' ? 'routeSet' : state === 'note' ? 'dimText' : 'lost';

/** A berth's box, without its text. */
export function berthBox(
  { state, occupied, blocked, selected }: BerthLook,
  at: Point,
  { width, height }: { width: number; height: number } = BERTH,
): Shape[] {
  const box = rectangle(upright(at), width, height);
  const around = (by: number, colour: Colour): Shape =>
    polygon(rectangle(upright(at), width + by, height + by), colour, 2);
  const marks = [
    ...(blocked ? [around(5, 'block')] : []),
    ...(selected ? [around(blocked ? 11 : 6, 'selection')] : []),
  ];
  if (state === 'empty') return [polygon(box, 'rule', 1.2), ...marks];
  const ground = polygon(box, state === 'placeholder' ? 'attention' : 'background');
  if (state === 'note') return [ground, ...marks];
  const edge =
    state === 'lastKnown' || state === 'unheard'
      ? lines(dashed(closed(rectangle(upright(at), width + 2, height + 3)), 4, 3), 'lost', 1)
      : polygon(box, occupied ? 'occupied' : 'post', occupied ? 2 : 1.2);
  return [ground, edge, ...marks];
}
