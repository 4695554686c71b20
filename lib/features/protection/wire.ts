import { z } from 'zod';
import { nameList } from '../../wire/http';

export const worksiteView = z.object({
  id: z.string(),
  tracks: z.array(z.string()),
  /** All that it blocks, those tracks included. */
  objects: z.array(z.string()),
  holder: z.string(),
  reason: z.string(),
  by: z.string(),
  at: z.number(),
});

export type WorksiteView = z.infer<typeof worksiteView>;

declare module '../../railway/centre' {
  interface Centre {
    worksites: WorksiteView[];
  }
}

export const protectionParticulars = z.object({
  /** A worksite's sections, and its release code. */
  tracks: z.array(z.string().max(200)).max(500).optional(),
  code: z.string().max(40).optional(),
});

declare module '../../wire/messages' {
  interface Particulars extends z.infer<typeof protectionParticulars> {}
}

export const protectionQuery = z.object({ tracks: nameList });

const names = z.array(z.string());
export const protectionAnswer = z.object({
  tracks: names,
  signals: names,
  points: names,
  routes: names,
  warnings: names,
});
