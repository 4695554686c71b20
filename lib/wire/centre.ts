/** How the control centre stands: who controls what, the worksites in force, each override's panel, and the describer's links. */
import { z } from 'zod';
import { sourceView } from '../features/describer/wire';

const names = z.array(z.string());

export const areaView = z.object({
  id: z.string(),
  name: z.string(),
  interlockings: names,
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

export const worksiteView = z.object({
  id: z.string(),
  tracks: names,
  /** All that it blocks, those tracks included. */
  objects: names,
  holder: z.string(),
  reason: z.string(),
  by: z.string(),
  at: z.number(),
});

export const overrideView = z.object({
  id: z.string(),
  controlFault: z.boolean(),
  indicationFault: z.boolean(),
  silenced: z.boolean(),
  /** The routes of it and its buttons that are barred by blocks of which the interlocking knows nothing. */
  barred: names,
  /** The blocked objects of its interlocking whose blocks were never sent there. */
  unsent: names,
  synchronised: names,
  tested: z.object({ at: z.number(), by: z.string() }).nullable(),
  testDueAt: z.number().nullable(),
});

/** The id of the alarm by which a viewer server says that nothing that it shows is live. */
export const BEHIND_ALARM = 'server:behind';

export const serverView = z.object({
  name: z.string(),
  url: z.string(),
  role: z.enum(['active', 'standby', 'viewer']),
  status: z.enum(['ready', 'behind', 'gone']),
  revision: z.string(),
  trouble: z.string().optional(),
});

export const centre = z.object({
  areas: z.array(areaView),
  /** The signallers and supervisors who are connected. */
  desks: names,
  worksites: z.array(worksiteView),
  overrides: z.array(overrideView),
  sources: z.array(sourceView),
  /** In a cluster. */
  servers: z.array(serverView).optional(),
});

export type AreaView = z.infer<typeof areaView>;
export type WorksiteView = z.infer<typeof worksiteView>;
export type OverrideView = z.infer<typeof overrideView>;
export type ServerView = z.infer<typeof serverView>;
export type Centre = z.infer<typeof centre>;

export const emptyCentre: Centre = { areas: [], desks: [], worksites: [], overrides: [], sources: [] };
