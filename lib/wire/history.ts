/** The log, replay, and what else is read back from the journal. docs/api.md describes the routes. */
import { z } from 'zod';
import type { Centre } from './centre';
import type { BerthView, FeedBytes } from '../features/describer/wire';
import type { Alarm, LinkView, ObjectView } from './states';

export const logKinds = [
  'indication',
  'control',
  'command',
  'protection',
  'area',
  'automation',
  'describer',
  'alarm',
  'link',
  'sign-in',
  'system',
] as const;
export type LogKind = (typeof logKinds)[number];

const whole = z.coerce.number().int().min(0).max(8e15);
const words = z.string().max(200).optional();

export const period = z.object({ from: whole, to: whole }).refine(({ from, to }) => from <= to, '"from" is after "to"');
export type Period = z.infer<typeof period>;

export const logFilter = z.object({
  from: whole.optional(),
  to: whole.optional(),
  object: words,
  kind: z.enum(logKinds).optional(),
  user: words,
  text: words,
  heartbeats: z.enum(['show', 'hide']).optional(),
});
/** Rows come newest first from `before`, or oldest first from `after`. */
export const logQuery = logFilter.extend({
  before: whole.optional(),
  after: whole.optional(),
  limit: z.coerce.number().int().min(1).max(5000).default(200),
});
export type LogFilter = z.infer<typeof logFilter>;
export type LogQuery = z.infer<typeof logQuery>;

export interface LogRow {
  seq: number;
  at: number;
  kind: LogKind;
  user?: string;
  from?: string;
  objects: string[];
  /** It says only that a heartbeat moved. */
  beat?: true;
  text: string;
}

/** `next` is where to go on from. A search that has found nothing yet gives no rows and a `next`. */
export interface LogPage {
  rows: LogRow[];
  next?: number;
}

export interface Extent extends Period {
  firstSeq: number;
  lastSeq: number;
}

export const frameQuery = z
  .object({ at: whole.optional(), seq: whole.optional(), step: z.enum(['back', 'on']).optional() })
  .refine(({ at, seq }) => at !== undefined || seq !== undefined, 'give "at" or "seq"');
export type FrameQuery = z.infer<typeof frameQuery>;

/** The railway as it was shown at one moment. */
export interface Frame {
  seq: number;
  at: number;
  /** Whether `at` is that entry's own time. */
  exact: boolean;
  revision: string;
  /** The latest thing to have happened. */
  event: string;
  /** Why nothing is known of this moment, if nothing is. */
  down?: string;
  objects: ObjectView[];
  alarms: Alarm[];
  links: LinkView[];
  centre: Centre;
  berths: BerthView[];
  feeds: FeedBytes[];
}

export interface Mark {
  seq: number;
  at: number;
  kind: 'alarm' | 'command' | 'server';
  text: string;
}

export interface AlarmFigures {
  /** The alarms that were annunciated in each ten minutes. */
  rate: { at: number; count: number }[];
  floods: (Period & { count: number })[];
  worst: { key: string; object: string | null; message: string; count: number }[];
}

export const chartQuery = z
  .object({
    bits: z
      .string()
      .max(2000)
      .transform((list) => list.split(',')),
  })
  .and(period);

/** A level is null while its station was not being heard. */
export interface Trace {
  bit: string;
  changes: { at: number; level: boolean | null }[];
}
