import { z } from 'zod';

const sideId = z.enum(['A', 'B']);

export const sideView = z.object({
  side: sideId,
  status: z.enum(['starting', 'up', 'degraded', 'failed']),
  faults: z.array(z.string()),
  refusals: z.array(z.string()),
  stoppedHeartbeats: z.array(z.string()),
});

export const sidesState = z.object({
  master: sideId,
  /** Why mastership last changed, if it has since the server started. */
  because: z.string().optional(),
  overlap: z.boolean(),
  retiring: z.boolean(),
  takingOver: z.boolean(),
  sides: z.array(sideView),
  /** The first few of the indications on which the sides have long differed. */
  disagreeing: z.array(z.string()),
});

export const linkView = z.object({
  id: z.string(),
  stations: z.array(
    z.object({
      address: z.number(),
      interlocking: z.string(),
      status: z.enum(['starting', 'up', 'failed']),
      reason: z.string().optional(),
    }),
  ),
  system: z.string(),
  protocol: z.string(),
  /** Present for a link with two sides, and for one with a single side once that has had something to report. */
  sides: sidesState.optional(),
});

export type SideView = z.infer<typeof sideView>;

export type LinkView = z.infer<typeof linkView>;
export type SidesView = z.infer<typeof sidesState>;
