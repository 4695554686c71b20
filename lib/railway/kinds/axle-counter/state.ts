import { z } from 'zod';
import { indicated, unknown } from '../kind';

export const axleCounterState = z.object({
  sweep: z.enum(['normal', 'applied', 'undefined', 'absent']),
  ure: z.enum(['disabled', 'enabled', 'undefined', 'absent']),
  sweepFree: indicated,
  ureFree: indicated,
  cleared: indicated,
  awaitingSweep: indicated,
  resetAvailable: indicated,
  resetAccepted: indicated,
  ureAvailable: indicated,
  unknown,
});

declare module '../kind' {
  interface States {
    axleCounter: z.infer<typeof axleCounterState>;
  }
}
