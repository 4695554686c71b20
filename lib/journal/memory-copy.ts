/** The memory at one moment, in a form that is quick to make and to pass to the thread that writes it out. */
import { BIT_VALUES } from '../railway/journal/bit-memory';
import type { BitsCopy } from '../railway/journal/bit-memory';

export interface MemoryCopy extends BitsCopy {
  /** The stored form of all but the bits. */
  rest: string;
}

/** The stored form. The quoted names are part of it: see `snapshot.ts`. */
export function savedFrom({ rest, keys, values }: MemoryCopy): string {
  let at = 0;
  const storedBit = (key: string): string => {
    const [level, seq, changedAt] = values.subarray(at, (at += BIT_VALUES));
    const changed = Number.isNaN(changedAt) ? '' : `,"changedAt":${changedAt}`;
    return `[${JSON.stringify(key)},{"level":${level === 1},"seq":${seq}${changed}}]`;
  };
  const bits = keys.map((text) => (JSON.parse(text) as string[]).map(storedBit).join()).filter(Boolean);
  return `{"bits":[${bits.join()}],${rest.slice(1)}`;
}
