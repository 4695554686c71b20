/** The messages of the live WebSocket that are the same whatever is installed. docs/developer/api.md describes it. */
import { z } from 'zod';
import { roles } from './roles';

export const HEARTBEAT_MS = 500;
/** A command must reach the server within this long of the last message that its sender had heard. */
export const COMMAND_AGE_MS = 3000;
export const MAX_REASON_LENGTH = 200;
export const MAX_HOLDER_LENGTH = 64;
/** The WebSocket's close code when its session has ended. */
export const SIGNED_OUT = 4401;

export const user = z.object({ name: z.string(), role: z.enum(roles) });

/** A command, without the particulars that features add. */
export const bareCommand = z.object({
  type: z.literal('command'),
  id: z.union([z.string().min(1).max(100), z.number()]),
  name: z.string().max(100),
  target: z.string().max(200),
  seenAt: z.number(),
  reason: z.string().max(MAX_REASON_LENGTH).optional(),
  /** For whom a block or a worksite is held. */
  holder: z.string().max(MAX_HOLDER_LENGTH).optional(),
});

/** Tells the journal of a command that the desk refused to give. It does nothing else, and has no answer. */
export const declinedMessage = bareCommand
  .pick({ name: true, target: true })
  .extend({ type: z.literal('declined'), reason: z.string().max(1000) });

/**
 * With `answers=1`, a client's own code answers each `ping` with its time, since a browser answers the WebSocket's pings even for a hung page.
 * A page is stopped while the browser's print dialog is open, so it says beforehand that it is `printing`.
 */
export const presenceMessage = z.discriminatedUnion('type', [
  z.object({ type: z.literal('pong'), seenAt: z.number() }),
  z.object({ type: z.literal('printing') }),
]);

export const outcome = z.object({
  id: z.union([z.string(), z.number()]),
  status: z.enum(['sent', 'confirmed', 'failed', 'refused']),
  reason: z.string(),
  /** A new worksite's release code, which is told to its sender alone and is never logged. */
  code: z.string().optional(),
});

export type DeclinedMessage = z.infer<typeof declinedMessage>;
export type PresenceMessage = z.infer<typeof presenceMessage>;
export type Outcome = z.infer<typeof outcome>;

/** What a command may carry beside its name and target. Features add their own. */
export interface Particulars extends Pick<z.infer<typeof bareCommand>, 'reason' | 'holder'> {}
export type CommandMessage = z.infer<typeof bareCommand> & Particulars;
