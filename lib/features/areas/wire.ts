import { z } from 'zod';
import { alarm } from '../../wire/alarms';

export const areaView = z.object({
  id: z.string(),
  name: z.string(),
  interlockings: z.array(z.string()),
  holder: z.string().nullable(),
  since: z.number().nullable(),
  /**
   * A program that gives a command in a free area has `borrowed` it until it disconnects. The demo's areas are
   * `reserved` for its signaller, and are as good as free until that desk first connects.
   */
  terms: z.enum(['free', 'held', 'borrowed', 'reserved']),
  /** Its desk has been away for long enough to be alarmed. */
  gone: z.boolean(),
  offeredTo: z.string().nullable(),
  /** From whom its holder took it by force, and why. */
  forced: z.object({ from: z.string(), reason: z.string() }).optional(),
  /** Its signals have all been put to stop, and no route can be set until that is lifted. */
  stopped: z.boolean(),
});

export type AreaView = z.infer<typeof areaView>;

declare module '../../railway/centre' {
  interface Centre {
    areas: AreaView[];
  }
}

export const areaParticulars = z.object({
  /** To whom an area is offered, and the digest of the handover that its new desk has read. */
  to: z.string().max(64).optional(),
  seen: z.string().max(40).optional(),
});

declare module '../../wire/messages' {
  interface Particulars extends z.infer<typeof areaParticulars> {}
}

export const handover = z.object({
  inForce: z.array(z.object({ object: z.string().optional(), text: z.string() })),
  alarms: z.array(alarm),
  /** A digest of both. An acceptance quotes it, and is refused if anything has changed since it was read. */
  seen: z.string(),
});
export type Handover = z.infer<typeof handover>;
