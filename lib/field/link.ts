import type { Outputs } from './outputs';

/** Bits are numbered from 0 throughout the field layer. */
export type BitLevels = ReadonlyMap<number, boolean>;

export interface LinkListener {
  /** The bits that changed. After an outage that is every bit. `recall` says that the station gave its whole image. */
  indications(station: number, changed: BitLevels, recall: boolean): void;
  /** Follows the indications that made the station good. */
  stationUp(station: number): void;
  stationFailed(station: number, reason: string): void;
  /** Control bits that the station has just accepted at a new level. */
  controls(station: number, changed: BitLevels): void;
}

export interface LinkCounts {
  requests: number;
  timeouts: number;
  badFrames: number;
}

/** What the server needs of any field protocol. */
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
export const maskOf = (bit: number): number => 1 << (bit & 7);

/** The bits that differ from `image`, which is updated. A byte that it lacks counts as changed throughout. */
export function mergeBytes(image: Map<number, number>, pairs: Iterable<readonly [number, number]>): BitLevels {
  const changed = new Map<number, boolean>();
  for (const [byte, value] of pairs) {
    const difference = value ^ (image.get(byte) ?? ~value);
    for (let bit = byte * 8; bit < byte * 8 + 8; bit++) {
      if (difference & maskOf(bit)) changed.set(bit, (value & maskOf(bit)) !== 0);
    }
    image.set(byte, value);
  }
  return changed;
}
