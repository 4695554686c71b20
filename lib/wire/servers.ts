import { z } from 'zod';

export const serverView = z.object({
  name: z.string(),
  url: z.string(),
  role: z.enum(['active', 'standby', 'viewer']),
  status: z.enum(['ready', 'behind', 'gone']),
  revision: z.string(),
  trouble: z.string().optional(),
});

export type ServerView = z.infer<typeof serverView>;
