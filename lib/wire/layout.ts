/** The layout that a browser is given. An object, a berth and a feed's area have further fields, as `lib/model` gives them. */
import { z } from 'zod';

const point = z.object({ x: z.number(), y: z.number() });
const box = z.object({ left: z.number(), top: z.number(), right: z.number(), bottom: z.number() });
const names = z.array(z.string());

export const layoutAnswer = z.object({
  name: z.string(),
  timeZone: z.string(),
  revision: z.string(),
  timing: z.object({
    transitionMs: z.number(),
    pointsMs: z.number(),
    commandMs: z.number(),
    waitingMs: z.number(),
    deskMs: z.number(),
  }),
  interlockings: z.array(z.object({ id: z.string(), name: z.string(), link: z.string(), indicationOnly: z.boolean() })),
  legs: z.array(
    z.object({
      track: z.string(),
      line: z.array(point),
      nodes: z.array(z.number()),
      lengthM: z.number(),
      hidden: z.boolean(),
      oneWay: z.number().optional(),
    }),
  ),
  objects: z.array(
    z.object({
      id: z.string(),
      kind: z.string(),
      label: z.string(),
      interlocking: z.string(),
      sourceId: z.string().optional(),
      indications: names,
      controls: names,
    }),
  ),
  scenery: z.object({
    platforms: z.array(z.object({ box, name: z.string() })),
    labels: z.array(z.object({ at: point, text: z.string(), style: z.enum(['place', 'line']) })),
    lines: z.array(z.array(point)),
  }),
  views: z.array(z.object({ name: z.string(), box })),
  berths: z.array(z.object({ id: z.string(), at: point.optional(), signal: z.string().optional(), queue: names })),
  feedAreas: z.array(z.object({ id: z.string(), name: z.string(), feed: z.string(), recorded: z.boolean() })),
});
