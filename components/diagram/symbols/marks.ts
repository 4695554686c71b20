/** Marks that several kinds of object share. */
import type { Point } from '../../../lib/model/geometry';
import type { Block } from '../../../lib/railway/views';
import type { Colour } from '../palette';
import { circle, closed, dashed, lines, polygon, rectangle, upright } from '../shapes';
import type { Pose, Shape } from '../shapes';
import { glyph } from './glyphs';

export const BADGE_SIZE = 16;

/** Square for points and round for an axle counter, since the two share letters. */
export function badge(shape: 'square' | 'round', letter: string, at: Point, colour: Colour): Shape[] {
  const ground =
    shape === 'round'
      ? circle(at, BADGE_SIZE / 2 + 0.8, colour)
      : polygon(rectangle(upright(at), BADGE_SIZE, BADGE_SIZE), colour);
  return [ground, glyph(letter, at, 'background')];
}

/** Solid when the interlocking holds the block, and outlined when only Signaldesk does. Dashed while a takeover would lose it. */
export function collar(blocks: readonly Block[], corners: Point[]): Shape[] {
  if (blocks.length === 0) return [];
  if (blocks.every(({ unconfirmed }) => unconfirmed))
    return [polygon(corners, 'background'), lines(dashed(closed(corners), 3, 3), 'block', 2)];
  return blocks.some(({ vital }) => vital)
    ? [polygon(corners, 'block')]
    : [polygon(corners, 'background'), polygon(corners, 'block', 2.2)];
}

export const inFlight = (pending: readonly string[], pose: Pose, along: number, across: number): Shape[] =>
  pending.length > 0 ? [lines(dashed(closed(rectangle(pose, along, across))), 'text', 1.6)] : [];
