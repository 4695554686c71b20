import { z } from 'zod';

/** A NATS node: one that the active server cannot reach, or that is not keeping up with the others, counts as lost. */
const nodeView = z.object({ name: z.string(), status: z.enum(['ready', 'behind', 'unreached']) });

export type NodeView = z.infer<typeof nodeView>;

export const serverView = z.object({
  name: z.string(),
  url: z.string(),
  role: z.enum(['active', 'standby', 'viewer']),
  status: z.enum(['ready', 'behind', 'gone']),
  revision: z.string(),
  trouble: z.string().optional(),
  /** On the active server. */
  nodes: z.array(nodeView).optional(),
});

export type ServerView = z.infer<typeof serverView>;
