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
  /** Whether there is single sign-on. */
  sso: z.boolean().optional(),
  build: z.string().optional(),
  /** Present in a cluster. `peers` are the servers that can be active, and `pass` is this session's for use with them. */
  cluster: z
    .object({
      name: z.string(),
      url: z.string(),
      role: z.enum(['active', 'standby', 'viewer']),
      peers: z.array(z.string()),
      pass: z.string().optional(),
    })
    .optional(),
  /** Present when a file is being replayed, and there is no railway. */
  archive: z.object({ warning: z.string().optional() }).optional(),
});

export const nameList = z
  .string()
  .max(8000)
  .transform((names) => names.split(','));

/** The path at which a proxy publishes a server, such as `/desk`. It goes into cookies and redirects, so it can name no other host. */
export const BASE_PATH = /^(\/(?!\.\.?(\/|$))[\w.~%@:+=!$&()*-]+)*$/;
export const baseQuery = z.object({
  base: z.string().max(200).regex(BASE_PATH, 'give a path such as /desk, with no slash at its end').optional(),
});
/** The user whom the sender takes itself for. Nothing is done as anyone else. */
export const actingQuery = z.object({ as: z.string().min(1).max(64).optional() });
export const resumeQuery = baseQuery.extend({ ticket: z.string().max(100) });
export const ticketAnswer = z.object({ ticket: z.string() });
export const samplesQuery = z.object({ samples: z.coerce.number().int().min(1).default(120) });
export const liveQuery = z.object({
  areas: nameList.optional(),
  compact: z.enum(['0', '1', '2']).optional(),
  alarms: z.enum(['whole', 'changes']).optional(),
  answers: z.enum(['0', '1']).optional(),
});

const password = z.string().max(1024);
export const newAccount = user.extend({ password });
export const accountChange = z
  .object({ role: user.shape.role.optional(), password: password.optional() })
  .refine((change) => change.role ?? change.password !== undefined, 'give "role" or "password"');
/** An `open` account is the demo's, and cannot be changed. */
export const accountList = z.array(user.extend({ open: z.boolean() }));
export type Account = z.infer<typeof accountList>[number];

const reason = z.object({ text: z.string(), object: z.string().optional() });

export const detailAnswer = z.object({
  why: z.array(z.object({ heading: z.string(), reasons: z.array(reason) })),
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

export type Reason = z.infer<typeof reason>;
export type Session = z.infer<typeof session>;
export type ObjectDetail = z.infer<typeof detailAnswer>;

/** Why single sign-on sent a browser back with no session. */
export const ssoFailures = {
  unreachable: 'The sign-in provider cannot be reached. Use a password, if your account has one',
  failed: "Single sign-on failed or was abandoned. Try again; the server's log has any fault",
  unverified: 'The provider has not verified your email address',
  unconfirmed: "The provider does not say whether your email address is verified. The server's log says what to set up",
  unknown: 'The provider knows you, but you have no account here. Ask a supervisor for one',
};
export type SsoFailure = keyof typeof ssoFailures;
