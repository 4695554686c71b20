/**
 * Links that answer quickly are polled in step, ten at a time. The server then wakes once for all ten, and a client gets their
 * changes in one message. Larger groups would keep the last answer waiting.
 */
const IN_STEP = 10;
/** The share of `pollMs` by which a pause may be cut short, to keep in step. */
const EARLY = 0.1;

/** Where in each period a link's beat falls, from 0 to 1, given its place among the site's links. */
export const phaseOf = (index: number, links: number): number =>
  Math.floor(index / IN_STEP) / Math.ceil(links / IN_STEP);

/** When to poll again. A link that is out of step pauses for `pollMs`, and so drifts until it meets its beat. */
export function nextPollMs(nowMs: number, pollMs: number, phase: number | undefined): number {
  const dueMs = nowMs + pollMs;
  const pastBeatMs = phase === undefined ? 0 : (dueMs + (1 - phase) * pollMs) % pollMs;
  return pastBeatMs <= pollMs * EARLY ? dueMs - pastBeatMs : dueMs;
}
