import { z } from 'zod';
import { indicated, unknown } from '../kind';

export const signalState = z.object({
  /**
   * `clear` is a proceed aspect whose colour is not indicated. `changing` is an impossible combination of bits within
   * the transition time, and `invalid` one that has outlasted it. Buffers and boundaries are `fixed`.
   */
  aspect: z.enum(['stop', 'clear', 'caution', 'proceed', 'shunt', 'changing', 'invalid', 'fixed']),
  approachLocked: indicated,
  lampFailed: indicated,
  unknown,
  /** Each of the rest is present only where the bit list has it. */
  filamentFailed: z.boolean().optional(),
  /** An automatic signal that is held at stop by its emergency replacement. */
  replaced: z.boolean().optional(),
  reclearing: z.boolean().optional(),
  leverReverse: z.boolean().optional(),
  keySwitchOperated: z.boolean().optional(),
  /** The route that Signaldesk requests again after each train, if any. */
  fleeting: z.string().optional(),
});

declare module '../kind' {
  interface States {
    signal: z.infer<typeof signalState>;
  }
}
