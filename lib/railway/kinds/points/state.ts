import { z } from 'zod';
import { indicated, unknown } from '../kind';

export const pointsState = z.object({
  lie: z.enum(['normal', 'reverse', 'undetected', 'invalid']),
  /** Null only for points that are watched through a feed. */
  locked: indicated,
  unknown,
  /** The key as the interlocking last accepted it; `unknown` until it has been restored or adopted. */
  keyed: z.enum(['normal', 'centre', 'reverse', 'unknown']),
  /** Each of the rest is present only where the bit list has it. */
  isolated: z.boolean().optional(),
  lockProved: z.boolean().optional(),
});

declare module '../kind' {
  interface States {
    points: z.infer<typeof pointsState>;
  }
}
