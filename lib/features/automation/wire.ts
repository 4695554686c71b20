import { z } from 'zod';

export const automationParticulars = z.object({
  /** A long route's parts, in the order of travel. */
  routes: z.array(z.string().max(200)).max(50).optional(),
});

declare module '../../wire/messages' {
  interface Particulars extends z.infer<typeof automationParticulars> {}
}
