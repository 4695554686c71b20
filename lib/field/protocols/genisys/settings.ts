import type { GenisysSettings } from '../../../model/link-settings';
import { Mode } from './frame';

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
