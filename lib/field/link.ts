import type { Outputs } from './outputs';

/** Bits are numbered from 0 throughout the field layer. */
export type BitLevels = ReadonlyMap<number, boolean>;

/** Levels that a driver of our own keeps up to date from one answer to the next, so that only what changed need be looked at. */
export class Readings extends Map<number, boolean> {
  count = 0;
  /** In the latest reading. */
  changed: number[] = [];
}

export interface LinkListener {
  /** The bits that changed. After an outage that is every bit. `recall` says that the station gave its whole image. */
  indications(station: number, changed: BitLevels, recall: boolean): void;
  /** Follows the indications that made the station good. */
  stationUp(station: number): void;
  stationFailed(station: number, reason: string): void;
  /** Control bits that the station has just accepted at a new level. */
  controls(station: number, changed: BitLevels): void;
  /** The station answers, but will not take its controls. With no reason, it has begun to take them again. */
  controlsRefused?(station: number, reason: string | undefined, perhaps?: boolean): void;
}

export interface LinkCounts {
  requests: number;
  timeouts: number;
  badFrames: number;
}

/** One side of a link, in any protocol. */
export interface FieldLink {
  readonly counts: Readonly<LinkCounts>;
  start(): void;
  /** Returns any pulse to rest, then closes. */
  stop(): Promise<void>;
  outputs(station: number): Outputs;
  /** Asks for a station's whole image. */
  recall(station: number): void;
  /** Resolves once every working station has been asked again for its news. */
  refresh(): Promise<void>;
}

export const byteOf = (bit: number): number => bit >> 3;

/** The levels that differ from `image`, which is updated. */
export function mergeLevels(image: Map<number, boolean>, levels: BitLevels): BitLevels {
  const changed = new Map<number, boolean>();
  for (const [bit, level] of levels) {
    if (image.get(bit) !== level) changed.set(bit, level);
    image.set(bit, level);
  }
  return changed;
}
