/** Drawing instructions, in the site's units. The diagram paints them with pixi, and the legend with SVG. */
import { add, leftOf, lineLength, placeOn, slice } from '../../lib/model/geometry';
import type { Point } from '../../lib/model/geometry';
import type { Colour } from './palette';

interface Paint {
  colour: Colour;
  /** The width of the outline. Without one, the shape is filled. */
  width?: number;
  flash?: boolean;
}

export type Shape = Paint &
  (
    | { type: 'lines'; lines: Point[][]; width: number }
    | { type: 'circle'; at: Point; radius: number }
    | { type: 'polygon'; corners: Point[] }
  );

/** A place and a heading, from which a symbol is laid out. */
export interface Pose {
  at: Point;
  heading: Point;
}

export const upright = (at: Point): Pose => ({ at, heading: { x: 1, y: 0 } });
export const offset = ({ at, heading }: Pose, forward: number, left: number): Point =>
  add(add(at, heading, forward), leftOf(heading), left);

export const lines = (all: Point[][], colour: Colour, width: number): Shape => ({
  type: 'lines',
  lines: all,
  colour,
  width,
});
export const circle = (at: Point, radius: number, colour: Colour, width?: number): Shape => ({
  type: 'circle',
  at,
  radius,
  colour,
  width,
});
export const polygon = (corners: Point[], colour: Colour, width?: number): Shape => ({
  type: 'polygon',
  corners,
  colour,
  width,
});
export const flashing = (shape: Shape): Shape => ({ ...shape, flash: true });

export function rectangle(pose: Pose, along: number, across: number): Point[] {
  return [
    offset(pose, -along / 2, across / 2),
    offset(pose, along / 2, across / 2),
    offset(pose, along / 2, -across / 2),
    offset(pose, -along / 2, -across / 2),
  ];
}

export const closed = (corners: Point[]): Point[] => [...corners, ...corners.slice(0, 1)];

export function dashed(line: Point[], dash = 6, gap = 4): Point[][] {
  const length = lineLength(line);
  return Array.from({ length: Math.ceil(length / (dash + gap)) }, (_, index) =>
    slice(line, index * (dash + gap), Math.min(length, index * (dash + gap) + dash)),
  );
}

/** The mark of lost integrity, along a line. */
export function hatched(all: Point[][]): Shape[] {
  const strokes = all.flatMap((line) => {
    const length = lineLength(line);
    const count = Math.max(1, Math.round(length / 8));
    return Array.from({ length: count }, (_, index) => {
      const pose = placeOn(line, ((index + 0.5) * length) / count);
      return [offset(pose, -2.5, -5), offset(pose, 2.5, 5)];
    });
  });
  return [lines(all, 'lost', 1), lines(strokes, 'lost', 2.4)];
}
