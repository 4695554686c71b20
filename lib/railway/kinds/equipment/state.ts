import { z } from 'zod';
import { unknown } from '../kind';
import { equipmentTypeNames } from './types';

export const equipmentState = z.object({
  type: z.enum(equipmentTypeNames),
  /** `active`: something is indicated that calls for no alarm. `changing` and `invalid` are as for a signal. */
  condition: z.enum(['normal', 'active', 'alarm', 'changing', 'invalid']),
  /** The indications that its bit list has, by function. */
  levels: z.record(z.string(), z.boolean()),
  unknown,
  /** Where an override's switch has been put, which its levels should prove. */
  position: z.string().optional(),
});

declare module '../kind' {
  interface States {
    equipment: z.infer<typeof equipmentState>;
  }
}
