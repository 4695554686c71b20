/** Marks that several kinds of object share. */
import type { Point } from '../../../lib/site/model';
import type { Block } from '../../../lib/wire/states';
import type { Colour } from '../palette';
import { circle, closed, dashed, lines, polygon, rectangle, upright } from '../shapes';
import type { Pose, Shape } from '../shapes';

export const BADGE_SIZE = 16;

/** Letters as strokes on a grid from -3 to 3 across and -4 to 4 down, so that they scale with their symbol. */
const glyphs = {
  N: ['-3,4 -3,-4 3,4 3,-4'],
  R: ['-3,4 -3,-4 2,-4 3,-3 3,-1 2,0 -3,0', '0,0 3,4'],
  S: ['3,-4 -2,-4 -3,-3 -3,-1 -2,0 2,0 3,1 3,3 2,4 -3,4'],
  U: ['-3,-4 -3,3 -2,4 2,4 3,3 3,-4'],
  W: ['-4,-4 -2.2,4 0,-1.5 2.2,4 4,-4'],
  '?': ['-2.5,-2.5 -1.5,-4 1.5,-4 2.5,-3 2.5,-1.5 0,0 0,1.5', '0,3 0,5'],
};

export function glyph(letter: keyof typeof glyphs, at: Point, colour: Colour): Shape {
  const place = (pair: string): Point => {
    const [x = 0, y = 0] = pair.split(',').map(Number);
    return { x: at.x + x, y: at.y + y };
  };
  return lines(
    glyphs[letter].map((stroke) => stroke.split(' ').map(place)),
    colour,
    1.9,
  );
}

/** Square for points and round for an axle counter, since the two share letters. */
export function badge(shape: 'square' | 'round', letter: keyof typeof glyphs, at: Point, colour: Colour): Shape[] {
  const ground =
    shape === 'round'
      ? circle(at, BADGE_SIZE / 2 + 0.8, colour)
      : polygon(rectangle(upright(at), BADGE_SIZE, BADGE_SIZE), colour);
  return [ground, glyph(letter, at, 'background')];
}

/** Solid when the interlocking holds the block, and outlined when only Signaldesk does. */
export function collar(blocks: readonly Block[], corners: Point[]): Shape[] {
  if (blocks.length === 0) return [];
  return blocks.some(({ vital }) => vital)
    ? [polygon(corners, 'block')]
    : [polygon(corners, 'background'), polygon(corners, 'block', 2.2)];
}

export const inFlight = (pending: readonly string[], pose: Pose, along: number, across: number): Shape[] =>
  pending.length > 0 ? [lines(dashed(closed(rectangle(pose, along, across))), 'text', 1.6)] : [];
