/** What the maintainer's page reads. */
import { z } from 'zod';
import { directions } from '../model/objects';

const linkSample = z.object({
  at: z.number(),
  requests: z.number(),
  timeouts: z.number(),
  retries: z.number(),
  badFrames: z.number(),
  /** From a request to the first byte of its answer: the mean and the worst. Null with no answer. */
  responseMs: z.number().nullable(),
  worstMs: z.number().nullable(),
});

export const sideHistory = z.object({
  link: z.string(),
  side: z.enum(['A', 'B']),
  address: z.string(),
  samples: z.array(linkSample),
});

export const bitRow = z.object({
  link: z.string(),
  name: z.string(),
  direction: z.enum(directions),
  address: z.string(),
  /** Null unless `quality` is good. */
  level: z.boolean().nullable(),
  quality: z.string(),
  changedAt: z.number().nullable(),
  feeds: z.array(z.object({ object: z.string(), function: z.string() })),
});

export const monitorLine = z.object({ at: z.number(), dir: z.string(), ok: z.boolean(), text: z.string() });

export type LinkSample = z.infer<typeof linkSample>;
export type SideHistory = z.infer<typeof sideHistory>;
export type BitRow = z.infer<typeof bitRow>;
export type MonitorLine = z.infer<typeof monitorLine>;
