import { z } from 'zod';

export const alarm = z.object({
  /** New each time that the alarm is raised, so an acknowledgement can never fall on a later occurrence. */
  id: z.string(),
  /** The object that it is about, if any. */
  object: z.string().nullable(),
  priority: z.enum(['high', 'medium', 'low']),
  message: z.string(),
  advice: z.string(),
  raisedAt: z.number(),
  active: z.boolean(),
  acknowledged: z.boolean(),
  state: z.enum(['unacknowledged', 'acknowledged', 'cleared', 'shelved', 'suppressed', 'out of service']).optional(),
  /** How many times it has come since it was last normal. */
  count: z.number().optional(),
  /** Whom it sounds for, and the interlockings that it concerns. */
  roles: z.array(z.enum(['signaller', 'maintainer'])).optional(),
  areas: z.array(z.string()).optional(),
  /** With no `until`, it is out of service. */
  shelf: z.object({ reason: z.string(), by: z.string(), until: z.number().optional() }).optional(),
  /** Why it is suppressed by design; and the key of the alarm that it is listed beneath: a failed supply's, or a flood's. */
  suppressed: z.string().optional(),
  under: z.string().optional(),
  /** It tells of something that happened, so it is never active, and nothing about it has ended. */
  momentary: z.boolean().optional(),
});

export type Alarm = z.infer<typeof alarm>;

/** The id of the alarm by which a viewer server says that nothing that it shows is live. */
export const BEHIND_ALARM = 'server:behind';
