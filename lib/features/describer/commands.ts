import type { BerthDef } from '../../model/describer';
import { roleRefusal } from '../../railway/commands';
import type { Picture } from '../../railway/picture';
import { controlRefusal } from '../../railway/rules';
import type { User } from '../../wire/roles';
import { isPlaceholder } from './berths';
import { DESCRIPTION } from './wire';
import type { BerthView } from './wire';

export const berthCommands = ['berth.interpose', 'berth.replace', 'berth.cancel', 'berth.confirm'] as const;
export type BerthCommand = (typeof berthCommands)[number];

export interface BerthLookup {
  defs: ReadonlyMap<string, BerthDef>;
  view(id: string): BerthView | undefined;
}

/** Why a user can change nothing in a berth. */
export function berthBarred(id: string, berths: BerthLookup, picture: Picture, user: User): string | undefined {
  const def = berths.defs.get(id);
  const barred = roleRefusal(user.role) ?? (picture.unheard ? 'The server is not being heard' : undefined);
  if (barred) return barred;
  if (picture.centre.sources.some((each) => each.kind === 'area' && id.startsWith(`${each.id}:`)))
    return `Berth ${id} comes from a feed, and is read-only`;
  if (!def && !berths.view(id)?.description) return `There is no berth "${id}"`;
  if (def?.source && !def.handover) return `Berth ${id} is ${def.source}'s, and is read-only here`;
  return controlRefusal(def?.interlocking, picture, user);
}

/** `was` is what the sender saw there, so that a command cannot fall on a train that has since stepped in. */
export function berthRefusal(
  name: BerthCommand,
  id: string,
  { description, was, user }: { description?: string; was?: string; user: User },
  berths: BerthLookup,
  picture: Picture,
): string | undefined {
  const barred = berthBarred(id, berths, picture, user);
  if (barred) return barred;
  const [def, held] = [berths.defs.get(id), berths.view(id)?.description];
  if ((name === 'berth.interpose' || name === 'berth.replace') && !DESCRIPTION.test(description ?? ''))
    return 'A description is four letters, digits or signs, with no space';
  if (isPlaceholder(description ?? '')) return 'A star and three digits is kept for undescribed trains';
  if (name === 'berth.interpose') {
    if (!def) return `There is no berth "${id}"`;
    const full = [id, ...def.queue].every((each) => berths.view(each)?.description);
    return full
      ? `Berth ${id} holds ${held}${def.queue.length > 0 ? ', and its queue is full' : ''}. Replace or cancel that`
      : undefined;
  }
  if (!held) return `Berth ${id} is empty`;
  if (was !== undefined && was !== held) return `Berth ${id} now holds ${held}, not ${was}`;
  const { doubt, confirmable } = berths.view(id) ?? {};
  if (name !== 'berth.confirm' || confirmable) return undefined;
  return doubt ? `${held} cannot be confirmed while ${doubt}` : `${held} is not in doubt`;
}
