import { z } from 'zod';

export const MAX_SHELF_MINUTES = 720;

export const alarmParticulars = z.object({
  /** For shelving an alarm. */
  minutes: z.number().int().min(1).max(MAX_SHELF_MINUTES).optional(),
});

declare module '../../wire/messages' {
  interface Particulars extends z.infer<typeof alarmParticulars> {}
}

export const figuresAnswer = z.object({
  /** The alarms that were annunciated in each ten minutes. */
  rate: z.array(z.object({ at: z.number(), count: z.number() })),
  floods: z.array(z.object({ from: z.number(), to: z.number(), count: z.number() })),
  worst: z.array(z.object({ key: z.string(), object: z.string().nullable(), message: z.string(), count: z.number() })),
});
export type AlarmFigures = z.infer<typeof figuresAnswer>;

export const trendsAnswer = z.object({
  points: z.array(
    z.object({
      id: z.string(),
      lie: z.string(),
      throwsMs: z.array(z.number()),
      usualMs: z.number().optional(),
      lateMs: z.number().optional(),
      slowing: z.boolean(),
    }),
  ),
  tracks: z.array(z.object({ id: z.string(), flickers: z.number(), lastAt: z.number(), flickering: z.boolean() })),
});
export type Trends = z.infer<typeof trendsAnswer>;
