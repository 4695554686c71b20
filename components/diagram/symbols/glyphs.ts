import type { Point } from '../../../lib/model/geometry';
import type { Colour } from '../palette';
import { lines } from '../shapes';
import type { Shape } from '../shapes';

const O = '-2,-4 2,-4 3,-3 3,3 2,4 -2,4 -3,3 -3,-3 -2,-4';

/** Letters as strokes on a grid from -3 to 3 across and -4 to 4 down, so that they scale with their symbol. */
export const glyphs: Record<string, string[]> = {
  A: ['-3.4,4 0,-4 3.4,4', '-2,1.6 2,1.6'],
  C: ['3,-4 -2,-4 -3,-3 -3,3 -2,4 3,4'],
  D: ['-3,-4 1.5,-4 3,-2.5 3,2.5 1.5,4 -3,4 -3,-4.5'],
  E: ['3,-4 -3,-4 -3,4 3,4', '-3,0 2,0'],
  F: ['3,-4 -3,-4 -3,4.6', '-3,0 2,0'],
  H: ['-3,-4.6 -3,4.6', '3,-4.6 3,4.6', '-3,0 3,0'],
  I: ['0,-4 0,4', '-2.5,-4 2.5,-4', '-2.5,4 2.5,4'],
  J: ['2.5,-4.6 2.5,3 1.5,4 -2,4 -3,3 -3,1.5'],
  K: ['-3,-4.6 -3,4.6', '3,-4.3 -2.5,0 3,4.3'],
  L: ['-2.6,-4.6 -2.6,4 3,4'],
  N: ['-3,4 -3,-4 3,4 3,-4'],
  O: [O],
  Q: [O, '0.5,1.5 4,5.5'],
  R: ['-3,4 -3,-4 2,-4 3,-3 3,-1 2,0 -3,0', '0,0 3,4'],
  S: ['3,-4 -2,-4 -3,-3 -3,-1 -2,0 2,0 3,1 3,3 2,4 -3,4'],
  T: ['-3.4,-4 3.4,-4', '0,-4 0,4.6'],
  U: ['-3,-4 -3,3 -2,4 2,4 3,3 3,-4'],
  V: ['-3.4,-4.4 0,4 3.4,-4.4'],
  W: ['-4,-4 -2.2,4 0,-1.5 2.2,4 4,-4'],
  X: ['-3,-4.3 3,4.3', '3,-4.3 -3,4.3'],
  '!': ['0,-2.5 0,2', '0,3.2 0,5'],
  '?': ['-2.5,-2.5 -1.5,-4 1.5,-4 2.5,-3 2.5,-1.5 0,0 0,1.5', '0,3 0,5'],
};

export function glyph(letter: string, at: Point, colour: Colour): Shape {
  const place = (pair: string): Point => {
    const [x = 0, y = 0] = pair.split(',').map(Number);
    return { x: at.x + x, y: at.y + y };
  };
  return lines(
    (glyphs[letter] ?? []).map((stroke) => stroke.split(' ').map(place)),
    colour,
    1.9,
  );
}
