import { Mode } from './frame';
import type { Dialect } from './frame';

export interface GenisysSettings {
  dialect: Dialect;
  checkback: boolean;
  securePolls: boolean;
  /** Whether to send the mode byte to a station that has not reported one. */
  modeByte: boolean;
  /** The rest between two polls of one station. */
  pollMs: number;
  /** How long an answer may take to begin. */
  responseMs: number;
  /** How long it may then take to finish. */
  frameMs: number;
  /** Failures in a row that fail a station. */
  attempts: number;
  /** A station unheard for this long is failed, however few turns it has had. */
  staleMs: number;
  /** The period of the integrity recall. */
  recallMs: number;
}

export interface StationSettings {
  address: number;
  /** The indication bytes that a recall must hold to be complete. */
  indicationBytes: ReadonlySet<number>;
  /** The highest byte number that the station may send. */
  maxByte: number;
  /** Each control bit's resting level; undefined for a steady control that has yet to be restored or adopted. */
  controls: ReadonlyMap<number, boolean | undefined>;
}

export function wantedMode(settings: GenisysSettings, databaseComplete: boolean): number {
  return (
    (databaseComplete ? Mode.databaseComplete : 0) |
    (settings.checkback ? Mode.checkback : 0) |
    (settings.securePolls ? Mode.securePollsOnly : 0)
  );
}
