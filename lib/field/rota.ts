/** What every polling master shares in giving its stations their turns. */
import { pause } from '../time/clock';
import type { Clock } from '../time/clock';
import type { Outputs } from './outputs';

/** Each try at a dead station costs the working ones a whole timeout, so they get this long between tries. */
export const PROBE_REST_MS = 1000;
/** A try would also stretch a pulse, so it waits for pulses to end, though no longer than this. */
export const PROBE_DEFER_MS = 4000;
const STOP_MS = 1500;

/** Ends every pulse, and waits for the stations to hear of it. */
export async function restPulses(stations: readonly { outputs: Outputs }[], clock: Clock): Promise<void> {
  for (const { outputs } of stations) outputs.endPulses();
  const limitMs = clock.monotonicMs() + STOP_MS;
  while (stations.some(({ outputs }) => outputs.pulsing) && clock.monotonicMs() < limitMs) {
    await pause(clock, 10);
  }
}
