/** The train describer's berths, and its links to neighbours and feeds. */
import { z } from 'zod';

const berthNote = z.enum(['clock', 'date', 'link status', 'last sent', 'text']);

export const berthView = z.object({
  /** A feed's berth is `AREA:NAME`. One that has not been heard of is left out. */
  id: z.string(),
  description: z.string().nullable(),
  /** Stays with a train from berth to berth, and through a change of description. */
  train: z.number().nullable(),
  /** When it last changed, if it ever has. */
  at: z.number().nullable(),
  /** Why what it holds is only the last that was known. */
  doubt: z.string().nullable(),
  /** The doubt is about which train this is, so `berth.confirm` would end it. */
  confirmable: z.literal(true).optional(),
  /** What a feed's berth holds, where that is not a train. `train` is then null. */
  note: berthNote.optional(),
});

/** A neighbour, a feed, or one area of a feed. */
export const sourceView = z.object({
  id: z.string(),
  name: z.string(),
  kind: z.enum(['neighbour', 'feed', 'area']),
  status: z.enum(['starting', 'up', 'failed']),
  reason: z.string().optional(),
});

/** An area's signalling bytes by address, as far as they are known. There are none while it is not being heard. */
export const feedBytes = z.object({ area: z.string(), bytes: z.record(z.string(), z.number()) });

export const trainList = z.array(
  berthView.extend({
    history: z.array(
      z.object({ at: z.number(), berth: z.string(), description: z.string(), how: z.string(), by: z.string() }),
    ),
  }),
);
export const sourceCounts = z.record(z.string(), z.object({ received: z.number(), skipped: z.number() }));

/** Where the fronts of trains are. With no `line`, a train has left the moving-block area. */
export const positions = z
  .array(
    z
      .object({ train: z.string().min(1).max(64), line: z.string().max(200).optional(), metres: z.number().optional() })
      .refine(
        ({ line, metres }) => (line === undefined) === (metres === undefined),
        'give "line" and "metres" together',
      ),
  )
  .max(500);

export const DESCRIPTION = /^[!-~]{4}$/;

export type BerthView = z.infer<typeof berthView>;
export type BerthNote = z.infer<typeof berthNote>;
export type SourceView = z.infer<typeof sourceView>;
export type FeedBytes = z.infer<typeof feedBytes>;
export type Train = z.infer<typeof trainList>[number];
export type SourceCounts = z.infer<typeof sourceCounts>;
export type Position = z.infer<typeof positions>[number];

export const describerParticulars = z.object({
  /** For a berth: what to put there, and what its sender saw there. */
  description: z.string().max(40).optional(),
  was: z.string().max(40).optional(),
});

declare module '../../wire/messages' {
  interface Particulars extends z.infer<typeof describerParticulars> {}
}

declare module '../../railway/centre' {
  interface Centre {
    sources: SourceView[];
  }
}

declare module '../../railway/feature' {
  interface FeatureLists {
    berths?: BerthView[];
    feeds?: FeedBytes[];
  }
}
