import { z } from 'zod';
import { unknown } from '../kind';

export const trackState = z.object({
  occupied: z.boolean(),
  /** `unknown` where no bit indicates it and a route over the section has lost integrity. */
  locking: z.enum(['none', 'route', 'overlap', 'unknown']),
  /** The set route that explains the locking. Once a train has entered, the locking outlasts it. */
  route: z.string().nullable(),
  unknown,
});

declare module '../kind' {
  interface States {
    track: z.infer<typeof trackState>;
  }
}
