import { z } from 'zod';
import { unknown } from '../kind';

export const healthState = z.object({ ok: z.boolean(), otherOk: z.boolean().optional(), unknown });

declare module '../kind' {
  interface States {
    health: z.infer<typeof healthState>;
  }
}
