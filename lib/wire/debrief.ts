import { z } from 'zod';
import { exerciseResult } from './simulation';

/** `at` is UTC milliseconds. A person's times are in real seconds, and a train's in the railway's. */
export const debrief = z.object({
  title: z.string(),
  seed: z.number(),
  at: z.number(),
  /** Absent if the exercise is still running, or the demo was stopped during it. */
  result: exerciseResult.extend({ elapsedS: z.number() }).optional(),
  alarms: z.array(z.object({ at: z.number(), message: z.string(), acknowledgedS: z.number().optional() })),
  /** Those that were refused, at the desk or by the server, and those that failed. */
  refused: z.array(
    z.object({
      at: z.number(),
      user: z.string(),
      command: z.string(),
      status: z.enum(['refused', 'failed']),
      reason: z.string(),
    }),
  ),
  /** `afterS` is from the cue to the confirmed command. It is negative for one that came too soon. */
  expected: z.array(z.object({ at: z.number(), command: z.string(), afterS: z.number().optional() })),
  story: z.array(z.object({ at: z.number(), text: z.string() })),
});

export type Debrief = z.infer<typeof debrief>;
