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

/** `push(...values)` runs out of stack beyond about 100,000. */
export function addAll<V>(list: V[], values: Iterable<V>): void {
  for (const value of values) list.push(value);
}

export const unique = <V>(values: Iterable<V>): V[] => [...new Set(values)];

/** For a value that checking has already shown to exist. */
export function must<V>(value: V | undefined, what: string): V {
  if (value === undefined) throw new Error(`Missing ${what}`);
  return value;
}

export function range(first: number, count: number): number[] {
  const numbers: number[] = [];
  for (let at = 0; at < count; at++) numbers.push(first + at);
  return numbers;
}

/** Whether two values would be the same as JSON, whatever the order of their keys. It makes no text, so it is quick. */
export function sameJson(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return false;
  const [one, other] = [a as Record<string, unknown>, b as Record<string, unknown>];
  for (const key in one) if (!sameJson(one[key], other[key])) return false;
  for (const key in other) if (other[key] !== undefined && one[key] === undefined) return false;
  return true;
}

/** Asks each in turn, until one gives something other than undefined. */
export function firstAnswer<Item, T>(items: readonly Item[], ask: (item: Item) => T | undefined): T | undefined {
  for (const item of items) {
    const answer = ask(item);
    if (answer !== undefined) return answer;
  }
  return undefined;
}

/** A record's keys: those of `first` in that order, and then the rest by name. */
export const keysInOrder = <K extends string>(record: Record<K, unknown>, first: readonly K[]): K[] =>
  unique([...first, ...(Object.keys(record) as K[]).sort()]);
