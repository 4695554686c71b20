/** TS2 formats 0.6 and 0.7, read into one shape. */
import { z } from 'zod';
import { must } from '../../util/collections';
import { InputError } from '../../util/errors';

const id = z.union([z.string(), z.number()]).transform(String);
export const link = id.nullish().transform((value) => (value === '' || value === null ? undefined : value));
const number = z
  .union([z.number(), z.string().trim().min(1).transform(Number)])
  .pipe(z.number().min(-400_000).max(400_000));
export const optionalNumber = z.preprocess(
  (value) => (value === null || value === '' ? undefined : value),
  number.optional(),
);
export const flag = z
  .unknown()
  .optional()
  .transform((value) => /^(1|true)$/i.test(String(value).trim()));
export const name = z
  .union([z.string(), z.number()])
  .nullish()
  .transform((value) => String(value ?? '').trim());

const item = z.object({
  __type__: z.string(),
  name,
  x: number,
  y: number,
  xf: optionalNumber,
  yf: optionalNumber,
  xn: optionalNumber,
  yn: optionalNumber,
  xr: optionalNumber,
  yr: optionalNumber,
  previousTiId: link,
  nextTiId: link,
  reverseTiId: link,
  conflictTiId: link,
  pairedTiId: link,
  maxSpeed: optionalNumber,
  realLength: optionalNumber,
  reverse: flag,
  reversed: flag,
  signalType: name,
  placeCode: name.catch(''),
  trackCode: name,
});

const route = z.object({
  beginSignal: id,
  endSignal: id,
  directions: z.record(z.string(), flag).nullish(),
});

const file = z.object({
  options: z.object({ title: name, defaultMaxSpeed: optionalNumber }).prefault({}),
  trackItems: z.record(z.string(), item),
  routes: z.record(z.string(), route).default({}),
});

export type Item = z.output<typeof item> & { id: string };
export type SourceRoute = z.output<typeof route> & { id: string };

export interface Source {
  title: string;
  defaultSpeedMs: number;
  items: Map<string, Item>;
  routes: SourceRoute[];
}

export const describeItem = ({ id: key, name: given, __type__: type }: Item): string =>
  `${type} ${key}${given && given !== key ? ` ("${given}")` : ''}`;

export function refuseAll(faults: readonly string[]): void {
  if (faults.length === 0) return;
  const more = faults.length > 50 ? [`and ${faults.length - 50} more`] : [];
  throw new InputError(['the layout is not sound:', ...faults.slice(0, 50), ...more].join('\n  '));
}

export function readSource(json: unknown): Source {
  if (typeof json !== 'object' || json === null || !('trackItems' in json)) {
    throw new InputError('it has no trackItems, so it is not a TS2 layout');
  }
  const parsed = file.safeParse(json);
  refuseAll(parsed.error?.issues.map(({ path, message }) => `${path.join('.')}: ${message}`) ?? []);
  const { options, trackItems, routes } = must(parsed.data, 'layout');
  return {
    title: options.title,
    defaultSpeedMs: options.defaultMaxSpeed || 22,
    items: new Map(Object.entries(trackItems).map(([key, value]) => [key, { ...value, id: key }])),
    routes: Object.entries(routes).map(([key, value]) => ({ ...value, id: key })),
  };
}
