export function append<K, V>(groups: Map<K, V[]>, key: K, value: V): void {
  const group = groups.get(key);
  if (group) group.push(value);
  else groups.set(key, [value]);
}

export function groupBy<K, V>(values: Iterable<V>, keyOf: (value: V) => K): Map<K, V[]> {
  const groups = new Map<K, V[]>();
  for (const value of values) append(groups, keyOf(value), value);
  return groups;
}

export const unique = <V>(values: Iterable<V>): V[] => [...new Set(values)];

/** For a value that checking has already shown to exist. */
export function must<V>(value: V | undefined, what: string): V {
  if (value === undefined) throw new Error(`Missing ${what}`);
  return value;
}

export const range = (first: number, count: number): number[] => Array.from({ length: count }, (_, at) => first + at);
