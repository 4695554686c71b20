import type { PollSettings } from '../../link';
import { Mode } from './frame';
import type { Dialect } from './frame';

export interface GenisysSettings extends PollSettings {
  dialect: Dialect;
  checkback: boolean;
  securePolls: boolean;
  /** Whether to send the mode byte to a station that has not reported one. */
  modeByte: boolean;
  /** Nothing but polls, recalls and acknowledgements may be sent. */
  readOnly?: boolean;
  /** How long an answer that has begun may take to finish. */
  frameMs: number;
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

/** The most bits that a station has in each direction. */
export const GENISYS_BITS = 512;
export const GENISYS_STATIONS = 32;
