/** The bodies of the HTTP routes. */
import { z } from 'zod';
import { user } from './messages';

export const signInBody = z.object({ user: z.string().min(1).max(64), password: z.string().max(1024).default('') });

export const session = z.object({
  site: z.string(),
  simulated: z.boolean(),
  user: user.nullable(),
  /** The demo's accounts, which need no password. */
  openAccounts: z.array(z.string()),
});

export const objectDetail = z.object({
  bits: z.array(
    z.object({
      name: z.string(),
      direction: z.enum(['indication', 'control']),
      meaning: z.string(),
      address: z.string(),
      /** The level on the wire; null while it is not known. */
      level: z.boolean().nullable(),
    }),
  ),
  events: z.array(z.object({ seq: z.number(), at: z.number(), text: z.string() })),
});

export type Session = z.infer<typeof session>;
export type ObjectDetail = z.infer<typeof objectDetail>;
