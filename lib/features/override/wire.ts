import { z } from 'zod';

export const overrideView = z.object({
  id: z.string(),
  controlFault: z.boolean(),
  indicationFault: z.boolean(),
  silenced: z.boolean(),
  /** The routes of it and its buttons that are barred by blocks of which the interlocking knows nothing. */
  barred: z.array(z.string()),
  /** The blocked objects of its interlocking whose blocks were never sent there. */
  unsent: z.array(z.string()),
  synchronised: z.array(z.string()),
  tested: z.object({ at: z.number(), by: z.string() }).nullable(),
  testDueAt: z.number().nullable(),
});

export type OverrideView = z.infer<typeof overrideView>;

declare module '../../railway/centre' {
  interface Centre {
    overrides: OverrideView[];
  }
}
