/** Schemas for the values in site files. All start as text. Each message completes "<setting> ...". */
import { z } from 'zod';
import { boxAround } from './geometry';
import type { Point } from './geometry';

/** Lines join where their ends have the same `key`: the same coordinates, and the same tag if they have one. */
export interface Vertex extends Point {
  key: string;
}

export const NAME_PATTERN = /^[A-Za-z0-9_()-]{1,64}$/;
export const NAME_RULE = 'a name has up to 64 letters, digits and - _ ( ), with no spaces';

/** Text that `parse` must make sense of. */
export function parsed<T>(message: string, parse: (text: string) => T | undefined): z.ZodType<T> {
  return z.string({ error: message }).transform((text, context) => {
    const value = parse(text.trim());
    if (value !== undefined) return value;
    context.addIssue({ code: 'custom', message });
    return z.NEVER;
  });
}

export const settings = <S extends z.ZodRawShape>(shape: S): z.ZodObject<S, z.core.$strict> =>
  z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'invalid_type' ? 'must be { name: value, ... }' : `it takes ${Object.keys(shape).join(', ')}`,
  });

export const text = parsed('must be text', (value) => (value && value.length <= 200 ? value : undefined));

export const oneOf = <const T extends string>(choices: readonly T[]): z.ZodType<T> =>
  parsed(`must be ${choices.join(' or ')}`, (value) =>
    choices.find((each) => each.toLowerCase() === value.toLowerCase()),
  );

export const flag = parsed('must be true or false', (value) =>
  /^(true|yes)$/i.test(value) ? true : /^(false|no)$/i.test(value) ? false : undefined,
);

function numeric(pattern: RegExp, noun: string, min: number, max: number): z.ZodType<number> {
  return parsed(`must be ${noun} from ${min} to ${max}`, (value) =>
    pattern.test(value) && Number(value) >= min && Number(value) <= max ? Number(value) : undefined,
  );
}
export const number = (min: number, max: number): z.ZodType<number> => numeric(/^\d+(\.\d+)?$/, 'a number', min, max);
export const whole = (min: number, max: number): z.ZodType<number> => numeric(/^\d+$/, 'a whole number', min, max);

/** One value, or a list of them. */
export const oneOrMore = <T>(item: z.ZodType<T>): z.ZodType<T[]> =>
  z.preprocess(
    (value): unknown => (Array.isArray(value) || value === undefined ? value : [value]),
    z.array(item).min(1, 'must have at least one entry'),
  );

function vertices(value: string): Vertex[] | undefined {
  const found: Vertex[] = [];
  for (const word of value.replace(/\s*,\s*/g, ',').split(/\s+/)) {
    const match = /^(-?\d{1,6}(?:\.\d+)?),(-?\d{1,6}(?:\.\d+)?)(#\w+)?$/.exec(word);
    if (!match) return undefined;
    const [x, y] = [Number(match[1]), Number(match[2])];
    found.push({ x, y, key: `${x},${y}${match[3] ?? ''}` });
  }
  return found;
}

export const place = parsed('must be a place in quotes, like "120,40"', (value) => {
  const found = vertices(value);
  return found?.length === 1 ? found[0] : undefined;
});

export const line = parsed('must be two or more different places in quotes, like "0,0 120,0"', (value) => {
  const found = vertices(value)?.filter((vertex, at, all) => vertex.key !== all[at - 1]?.key);
  return found && found.length > 1 ? found : undefined;
});

export const box = parsed('must be two opposite corners in quotes, like "0,0 120,40"', (value) => {
  const [from, to, extra] = vertices(value) ?? [];
  return from && to && !extra && from.x !== to.x && from.y !== to.y ? boxAround([from, to]) : undefined;
});

const compass = new Map<string, Point>([
  ['left', { x: -1, y: 0 }],
  ['right', { x: 1, y: 0 }],
  ['up', { x: 0, y: -1 }],
  ['down', { x: 0, y: 1 }],
]);

export const heading = parsed('must be left, right, up or down', (value) => compass.get(value.toLowerCase()));
