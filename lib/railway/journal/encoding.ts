/** Builds the stored form of a value from a table of stored names, so that renaming a field in the code changes no file. */

export interface Encoding<T> {
  encode(value: T): unknown;
  decode(stored: unknown): T;
}

type Plain = string | number | boolean | null | undefined;

/** A field's stored name. One that has fields of its own needs an encoding too. */
type Field<T> = [T] extends [Plain | Plain[]] ? string : [name: string, encoding: Encoding<NonNullable<T>>];

export type StoredFields<T> = { [Name in keyof Required<T>]: Field<T[Name]> };

/** For what has no names of ours in it, such as a number or a list of ids. */
export const asItIs = <T>(): Encoding<T> => ({ encode: (value) => value, decode: (stored) => stored as T });

export const listOf = <T>(item: Encoding<T>): Encoding<T[]> => ({
  encode: (list) => list.map((each) => item.encode(each)),
  decode: (stored) => (stored as unknown[]).map((each) => item.decode(each)),
});

/** A map is stored as a list of `[key, value]`. */
export const mapOf = <T, Key extends string = string>(value: Encoding<T>): Encoding<Map<Key, T>> => ({
  encode: (map) => Array.from(map, ([key, each]) => [key, value.encode(each)]),
  decode: (stored) => new Map((stored as [Key, unknown][]).map(([key, each]) => [key, value.decode(each)])),
});

/** The compiler demands an entry for every field. One that is undefined is left out, both ways. */
export function fields<T extends object>(table: NoInfer<StoredFields<T>>): Encoding<T> {
  const rows = Object.entries<string | [string, Encoding<unknown>]>(table).map(([own, field]) =>
    typeof field === 'string' ? { own, stored: field } : { own, stored: field[0], inner: field[1] },
  );
  const byName = {
    encode: new Map(rows.map(({ own, stored, inner }) => [own, { name: stored, inner }])),
    decode: new Map(rows.map(({ own, stored, inner }) => [stored, { name: own, inner }])),
  };
  // The fields keep their order, so that what is restored reads the same as what was live.
  const copy = (from: Record<string, unknown>, way: 'encode' | 'decode'): Record<string, unknown> => {
    const to: Record<string, unknown> = {};
    for (const key in from) {
      const [value, row] = [from[key], byName[way].get(key)];
      if (row && value !== undefined) to[row.name] = row.inner && value ? row.inner[way](value) : value;
    }
    return to;
  };
  return {
    encode: (value) => copy(value as Record<string, unknown>, 'encode'),
    decode: (stored) => copy(stored as Record<string, unknown>, 'decode') as T,
  };
}

/** The type of a map's values. */
export type ValueIn<Part> = Part extends Map<string, infer Value> ? Value : never;
