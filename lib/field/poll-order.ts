/** What every polling master shares in giving its stations their turns. */
import { pause } from '../util/time/clock';
import type { Clock } from '../util/time/clock';
import type { Outputs } from './outputs';
import { earliest } from './pulse-timing';
import type { PulseEnd } from './pulse-timing';

/** Each try at a dead station costs the working ones a whole timeout, so they get this long between tries. */
export const PROBE_REST_MS = 1000;
/** A try would also stretch a pulse, so it waits for pulses to end, though no longer than this. */
export const PROBE_DEFER_MS = 4000;
/** A poll this late takes turns with controls, so that neither can keep the other off the line. */
export const OVERDUE_MS = 500;
const STOP_MS = 1500;
const LEAST_WAIT_MS = 50;

/** When the line is next needed to end a pulse. An exchange that would still be open then must wait. */
export const nextPulseEnd = (stations: readonly { outputs: Outputs }[]): PulseEnd =>
  earliest(stations.flatMap(({ outputs }) => outputs.pulseEnds()));

/** When to stop waiting for an answer that should take `expectedMs`, so that a pulse is still ended in time. */
export function cutOffFor(stations: readonly { outputs: Outputs }[], nowMs: number, expectedMs: number): number {
  const leastMs = nowMs + expectedMs * 1.25 + LEAST_WAIT_MS;
  // The end of a pulse may itself be lost. It is given up only while a second try would still be in time.
  const retriesMs = stations.flatMap(({ outputs }) => outputs.endRetriesMs()).filter((atMs) => atMs >= leastMs);
  return Math.min(Math.max(nextPulseEnd(stations).latestMs, leastMs), ...retriesMs);
}

/** Ends every pulse, and waits for the stations to hear of it. */
export async function restPulses(stations: readonly { outputs: Outputs }[], clock: Clock): Promise<void> {
  for (const { outputs } of stations) outputs.endPulses();
  const limitMs = clock.monotonicMs() + STOP_MS;
  while (stations.some(({ outputs }) => outputs.pulsing) && clock.monotonicMs() < limitMs) {
    await pause(clock, 10);
  }
}
