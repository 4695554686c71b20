/** A place on the schematic, in the site's own units. The y axis points down. */
export interface Point {
  x: number;
  y: number;
}

export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export const add = (a: Point, b: Point, times = 1): Point => ({ x: a.x + b.x * times, y: a.y + b.y * times });
export const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);
export const dot = (a: Point, b: Point): number => a.x * b.x + a.y * b.y;
/** A quarter turn to the left of a heading, on a screen whose y axis points down. */
export const leftOf = (heading: Point): Point => ({ x: heading.y, y: -heading.x });

export function headingFrom(from: Point, to: Point): Point {
  const length = distance(from, to) || 1;
  return { x: (to.x - from.x) / length, y: (to.y - from.y) / length };
}

export function segments<P extends Point>(line: readonly P[]): [P, P][] {
  return line.slice(1).map((to, at) => [line[at] as P, to]);
}

export const lineLength = (line: readonly Point[]): number =>
  segments(line).reduce((sum, [from, to]) => sum + distance(from, to), 0);

/** The place `along` units from a line's start, and the line's heading there. */
export function placeOn(line: readonly Point[], along: number): { at: Point; heading: Point } {
  let left = along;
  let place = { at: line[0] ?? { x: 0, y: 0 }, heading: { x: 1, y: 0 } };
  for (const [from, to] of segments(line)) {
    const length = distance(from, to);
    const heading = headingFrom(from, to);
    place = { at: add(from, heading, Math.min(left, length)), heading };
    if (left <= length) break;
    left -= length;
  }
  return place;
}

/** The part of a line between two distances from its start. */
export function slice(line: readonly Point[], fromAlong: number, toAlong: number): Point[] {
  const part = [placeOn(line, fromAlong).at];
  let along = 0;
  for (const [from, to] of segments(line)) {
    along += distance(from, to);
    if (along > fromAlong + 0.01 && along < toAlong - 0.01) part.push(to);
  }
  return [...part, placeOn(line, toAlong).at];
}

export function distanceToSegment(point: Point, from: Point, to: Point): number {
  const heading = headingFrom(from, to);
  const along = Math.max(0, Math.min(distance(from, to), dot(add(point, from, -1), heading)));
  return distance(point, add(from, heading, along));
}

export const distanceToLine = (point: Point, line: readonly Point[]): number =>
  Math.min(...segments(line).map(([from, to]) => distanceToSegment(point, from, to)));

export function boxAround(points: Iterable<Point>, margin = 0): Box {
  const box = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (const { x, y } of points) {
    box.left = Math.min(box.left, x - margin);
    box.right = Math.max(box.right, x + margin);
    box.top = Math.min(box.top, y - margin);
    box.bottom = Math.max(box.bottom, y + margin);
  }
  return box;
}

export const centreOf = (box: Box): Point => ({ x: (box.left + box.right) / 2, y: (box.top + box.bottom) / 2 });
export const cornersOf = (box: Box): Point[] => [
  { x: box.left, y: box.top },
  { x: box.right, y: box.top },
  { x: box.right, y: box.bottom },
  { x: box.left, y: box.bottom },
];
export const overlaps = (a: Box, b: Box): boolean =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

/** Whether two segments pass through each other; touching at an end is not crossing. */
function segmentsCross([a, b]: [Point, Point], [c, d]: [Point, Point]): boolean {
  const side = (from: Point, to: Point, point: Point): number =>
    Math.sign(Math.round(dot(leftOf(add(to, from, -1)), add(point, from, -1)) * 100));
  return side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0;
}

export const linesCross = (one: readonly Point[], other: readonly Point[]): boolean =>
  segments(one).some((a) => segments(other).some((b) => segmentsCross(a, b)));
