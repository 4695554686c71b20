/** The log, replay, and what else is read back from the journal. docs/developer/api.md describes the routes. */
import { z } from 'zod';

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

export const frameQuery = z
  .object({ at: whole.optional(), seq: whole.optional(), step: z.enum(['back', 'on']).optional() })
  .refine(({ at, seq }) => at !== undefined || seq !== undefined, 'give "at" or "seq"');
export type FrameQuery = z.infer<typeof frameQuery>;

const logRow = z.object({
  seq: z.number(),
  at: z.number(),
  kind: z.enum(logKinds),
  user: z.string().optional(),
  from: z.string().optional(),
  objects: z.array(z.string()),
  /** It says only that a heartbeat moved. */
  beat: z.literal(true).optional(),
  text: z.string(),
});
export type LogRow = z.infer<typeof logRow>;

/** `next` is where to go on from. A search that has found nothing yet gives no rows and a `next`. */
export const logAnswer = z.object({ rows: z.array(logRow), next: z.number().optional() });
export type LogPage = z.infer<typeof logAnswer>;

export const extent = z.object({ from: z.number(), to: z.number(), firstSeq: z.number(), lastSeq: z.number() });
export type Extent = z.infer<typeof extent>;

export const mark = z.object({
  seq: z.number(),
  at: z.number(),
  kind: z.enum(['alarm', 'command', 'server']),
  text: z.string(),
});
export type Mark = z.infer<typeof mark>;

export const chartQuery = period.safeExtend({
  bits: z
    .string()
    .max(2000)
    .transform((list) => list.split(',')),
});

/** A level is null while its station was not being heard. */
export const trace = z.object({
  bit: z.string(),
  changes: z.array(z.object({ at: z.number(), level: z.boolean().nullable() })),
});
export type Trace = z.infer<typeof trace>;
