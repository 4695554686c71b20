/** The messages of the live WebSocket that kinds and features add to. docs/developer/api.md describes them. */
import { z } from 'zod';
import { alarm } from '../../wire/alarms';
import { linkView } from '../../wire/links';
import { bareCommand, outcome } from '../../wire/messages';
import type { CommandMessage } from '../../wire/messages';
import { fromCatalogue } from '../catalogue';
import { centreSchema } from '../centre';
import type { FeatureLists } from '../feature';
import { objectView } from '../views';

export const commandMessage = fromCatalogue(({ features }): z.ZodType<CommandMessage> =>
  bareCommand.extend(features.reduce((all, { particulars }) => ({ ...all, ...particulars?.schema }), {})),
);

export const featureLists = fromCatalogue(({ features }) =>
  features.reduce<object>((all, { views }) => ({ ...all, ...views?.schema }), {}),
);

const stamped = { at: z.number() };

const alike = z.array(z.looseObject({ ids: z.array(z.string()) })).optional();

const numbered = { ...stamped, seq: z.number() };

export const serverMessage = fromCatalogue(() =>
  z.discriminatedUnion('type', [
    z.object({
      type: z.literal('snapshot'),
      ...numbered,
      revision: z.string(),
      /** Changes when the browser app does. */
      build: z.string().optional(),
      objects: z.array(objectView()),
      /** With `compact=2`, in place of `objects`. */
      alike,
      alarms: z.array(alarm),
      links: z.array(linkView),
      centre: centreSchema().optional(),
      ...featureLists(),
    }),
    z.object({
      type: z.literal('changes'),
      ...numbered,
      objects: z.array(objectView()),
      /** With `compact`, in place of `objects`: each view once, without its `id`, and the objects that have it. */
      alike,
      /** Each list is given whole, and only when it has changed. But beside `alarmsGone`, it has only the alarms that changed. */
      alarms: z.array(alarm).optional(),
      /** With `alarms=changes`: the ids of those that have returned to normal, or been raised again under a new id. */
      alarmsGone: z.array(z.string()).optional(),
      links: z.array(linkView).optional(),
      centre: centreSchema().optional(),
      ...featureLists(),
    }),
    z.object({ type: z.literal('heartbeat'), ...numbered }),
    z.object({ type: z.literal('ping'), ...stamped }),
    outcome.extend({ type: z.literal('outcome'), ...stamped }),
    z.object({ type: z.literal('error'), ...stamped, reason: z.string() }),
  ]),
);

export type ServerMessage = z.infer<ReturnType<typeof serverMessage>> & FeatureLists;
export type Changes = Omit<Extract<ServerMessage, { type: 'changes' }>, 'type' | 'at' | 'seq' | 'alike'>;

/** Whether there is anything in them to send. */
export const hasChanges = ({ objects, alarms, links, centre, ...lists }: Changes): boolean =>
  Boolean(objects.length || alarms || links || centre) ||
  Object.values(lists).some((list) => Array.isArray(list) && list.length > 0);

/** Whether nothing but objects has changed. */
export const onlyObjects = (changes: Changes): boolean =>
  Object.entries(changes).every(([name, part]) => name === 'objects' || !part);
