import { z } from 'zod';
import { indicated, unknown } from '../kind';

export const routeState = z.object({
  set: z.boolean(),
  /** Null where the interlocking does not indicate it. */
  available: indicated,
  unknown,
  /** Where there are separate controls: its signal is called, for this route or another. */
  called: z.boolean().optional(),
});

declare module '../kind' {
  interface States {
    route: z.infer<typeof routeState>;
  }
}
