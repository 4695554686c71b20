/** Everything on the live WebSocket. docs/api.md describes it. */
import { z } from 'zod';
import { centre } from './centre';
import { berthView, feedBytes } from '../features/describer/wire';
import { roles } from './roles';
import { alarm, linkView, objectView } from './states';

export const HEARTBEAT_MS = 500;
/** A command must reach the server within this long of the last message that its sender had heard. */
export const COMMAND_AGE_MS = 3000;
export const MAX_SHELF_MINUTES = 720;
export const MAX_REASON_LENGTH = 200;
export const MAX_HOLDER_LENGTH = 64;
/** The WebSocket's close code when its session has ended. */
export const SIGNED_OUT = 4401;

export const user = z.object({ name: z.string(), role: z.enum(roles) });

export const commandMessage = z.object({
  type: z.literal('command'),
  id: z.union([z.string().min(1).max(100), z.number()]),
  name: z.string().max(100),
  target: z.string().max(200),
  seenAt: z.number(),
  reason: z.string().max(MAX_REASON_LENGTH).optional(),
  /** For shelving an alarm. */
  minutes: z.number().int().min(1).max(MAX_SHELF_MINUTES).optional(),
  /** For whom a block or a worksite is held. */
  holder: z.string().max(MAX_HOLDER_LENGTH).optional(),
  /** A worksite's sections, and its release code. */
  tracks: z.array(z.string().max(200)).max(500).optional(),
  code: z.string().max(40).optional(),
  /** A long route's parts, in the order of travel. */
  routes: z.array(z.string().max(200)).max(50).optional(),
  /** To whom an area is offered, and the digest of the handover that its new desk has read. */
  to: z.string().max(64).optional(),
  seen: z.string().max(40).optional(),
  /** For a berth: what to put there, and what its sender saw there. */
  description: z.string().max(40).optional(),
  was: z.string().max(40).optional(),
});

/** Tells the journal of a command that the desk refused to give. It does nothing else, and has no answer. */
export const declinedMessage = commandMessage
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

const stamped = { at: z.number() };
const numbered = { ...stamped, seq: z.number() };

export const serverMessage = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('snapshot'),
    ...numbered,
    revision: z.string(),
    /** Changes when the browser app does. */
    build: z.string().optional(),
    objects: z.array(objectView),
    alarms: z.array(alarm),
    links: z.array(linkView),
    centre: centre.optional(),
    berths: z.array(berthView).optional(),
    feeds: z.array(feedBytes).optional(),
  }),
  z.object({
    type: z.literal('changes'),
    ...numbered,
    objects: z.array(objectView),
    /** With `compact=1`, in place of `objects`: each view once, without its `id`, and the objects that have it. */
    alike: z.array(z.looseObject({ ids: z.array(z.string()) })).optional(),
    /** Each list is given whole, and only when it has changed. But beside `alarmsGone`, it has only the alarms that changed. */
    alarms: z.array(alarm).optional(),
    /** With `alarms=changes`: the ids of those that have returned to normal, or been raised again under a new id. */
    alarmsGone: z.array(z.string()).optional(),
    links: z.array(linkView).optional(),
    centre: centre.optional(),
    berths: z.array(berthView).optional(),
    feeds: z.array(feedBytes).optional(),
  }),
  z.object({ type: z.literal('heartbeat'), ...numbered }),
  z.object({ type: z.literal('ping'), ...stamped }),
  outcome.extend({ type: z.literal('outcome'), ...stamped }),
  z.object({ type: z.literal('error'), ...stamped, reason: z.string() }),
]);

export type CommandMessage = z.infer<typeof commandMessage>;
/** What a command may carry beside its name and target. */
export type Particulars = Omit<CommandMessage, 'type' | 'id' | 'name' | 'target' | 'seenAt'>;
export type DeclinedMessage = z.infer<typeof declinedMessage>;
export type PresenceMessage = z.infer<typeof presenceMessage>;
export type Outcome = z.infer<typeof outcome>;
export type ServerMessage = z.infer<typeof serverMessage>;
export type Changes = Omit<Extract<ServerMessage, { type: 'changes' }>, 'type' | 'at' | 'seq' | 'alike'>;
