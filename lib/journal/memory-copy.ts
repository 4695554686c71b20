/** The memory at one moment, in a form that is quick to make and to pass to the thread that writes it out. */

export interface MemoryCopy {
  /** The stored form of all but the bits. */
  rest: string;
  /** The bits' keys, as JSON. */
  keys: string;
  /** For each: its level, its entry, and when it changed or else NaN. */
  values: Float64Array;
}

/** The stored form. The quoted names are part of it: see `snapshot.ts`. */
export function savedFrom({ rest, keys, values }: MemoryCopy): string {
  const bits = (JSON.parse(keys) as string[]).map((key, index) => {
    const [level, seq, changedAt] = [values[index * 3], values[index * 3 + 1], values[index * 3 + 2]];
    const changed = Number.isNaN(changedAt) ? '' : `,"changedAt":${changedAt}`;
    return `[${JSON.stringify(key)},{"level":${level === 1},"seq":${seq}${changed}}]`;
  });
  return `{"bits":[${bits.join()}],${rest.slice(1)}`;
}
