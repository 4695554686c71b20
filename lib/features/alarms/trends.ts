import type { Memory } from '../../railway/journal/memory';
import type { Trends } from './wire';

export const FLICKER_WINDOW_MS = 3_600_000;
const FLICKERS = 3;
/** The latest throws are compared with at least as many before them. Polling blurs a time, so half a second is always let pass. */
const RECENT = 5;
const [SLOWER, MARGIN_MS] = [1.25, 500];

const median = (values: readonly number[]): number | undefined => values.toSorted((a, b) => a - b)[values.length >> 1];

export function trendsOf({ throws, flickers }: Pick<Memory, 'throws' | 'flickers'>, nowMs: number): Trends {
  const points = [...throws].map(([key, throwsMs]) => {
    const [id = '', lie = ''] = key.split('/');
    // The earliest half, so that a slow drift cannot carry its own yardstick with it.
    const usualMs = throwsMs.length >= 2 * RECENT ? median(throwsMs.slice(0, throwsMs.length >> 1)) : undefined;
    const lateMs = median(throwsMs.slice(-RECENT));
    return {
      id,
      lie,
      throwsMs,
      usualMs,
      lateMs,
      slowing: usualMs !== undefined && (lateMs ?? 0) > Math.max(usualMs * SLOWER, usualMs + MARGIN_MS),
    };
  });
  const tracks = [...flickers].map(([id, times]) => {
    const count = times.filter((at) => nowMs - at < FLICKER_WINDOW_MS).length;
    return { id, flickers: count, lastAt: times.at(-1) ?? 0, flickering: count >= FLICKERS };
  });
  return { points, tracks };
}
