import { range, unique } from '../util/collections';

/** How a protocol groups bits into words, the least that one message can write: bytes, registers or coils. */
export interface Packing {
  wordOf: (bit: number) => number;
  /** A word's bits, the least significant first. */
  bitsIn(word: number): number[];
  /** The words of the image that holds these bits. */
  wordsFor(bits: readonly number[]): number[];
}

/** Bytes, numbered from 0 with no gaps. */
export const bytePacking: Packing = {
  wordOf: (bit) => bit >> 3,
  bitsIn: (byte) => range(byte * 8, 8),
  wordsFor: (bits) => range(0, bits.reduce((last, bit) => Math.max(last, bit >> 3), -1) + 1),
};

export const wordsHolding = ({ wordOf }: Pick<Packing, 'wordOf'>, bits: readonly number[]): number[] =>
  unique(bits.map(wordOf)).sort((a, b) => a - b);

export const packWord = (packing: Packing, word: number, levelOf: (bit: number) => boolean | undefined): number =>
  packing.bitsIn(word).reduce((value, bit, index) => (levelOf(bit) ? value | (1 << index) : value), 0);

export const unpackWord = (packing: Packing, word: number, value: number): [number, boolean][] =>
  packing.bitsIn(word).map((bit, index) => [bit, (value & (1 << index)) !== 0]);

/** The bits that differ from `image`, which is updated. A word that it lacks counts as changed throughout. */
export function mergeWords(
  packing: Packing,
  image: Map<number, number>,
  pairs: Iterable<readonly [number, number]>,
): Map<number, boolean> {
  const changed = new Map<number, boolean>();
  for (const [word, value] of pairs) {
    const difference = value ^ (image.get(word) ?? ~value);
    image.set(word, value);
    if (difference === 0) continue;
    for (const [index, [bit, level]] of unpackWord(packing, word, value).entries()) {
      if (difference & (1 << index)) changed.set(bit, level);
    }
  }
  return changed;
}
