import type { ObjectDef } from '../../model/objects';
import { askFeatures } from '../../railway/catalogue';
import type { Command, Given } from '../../railway/commands/command';
import type { Event } from '../../railway/journal/events';
import { nameOf, titleOf } from '../../railway/picture';
import type { Picture } from '../../railway/picture';
import { holderOf } from '../../railway/views';
import type { Block } from '../../railway/views';
import { isHeldFor } from './memory';

declare module '../../railway/commands/command' {
  interface Given {
    /** The worksite whose blocks it makes vital, or takes out of the interlocking. */
    worksite?: string;
  }
}

/** Putting a signal to stop does not wait for a block. */
const givesWayTo = ['route.cancel', 'signal.replace', 'reclear.off'];

const kinds = ['signal', 'points', 'track', 'route'] as const;
type Blockable = (typeof kinds)[number];

const vitalCapable = (def: ObjectDef): boolean => def.controls.includes('block');
/** Protection must never depend on a link, so where integrity is lost Signaldesk holds the block itself. */
const vitalNow = (def: ObjectDef, picture: Picture): boolean =>
  vitalCapable(def) && picture.view(def.id)?.integrity === 'ok';
const blocksOn = ({ id }: ObjectDef, picture: Picture): Block[] => picture.view(id)?.blocks ?? [];
const indicated = (def: ObjectDef, picture: Picture): boolean => blocksOn(def, picture).some(({ vital }) => vital);
const holderIn = ({ holder, user }: Given): string => holder?.trim() || user.name;
const holdersOf = (blocks: readonly Block[]): string =>
  blocks.map((block) => (block.worksite ? `worksite ${block.worksite}` : holderOf(block))).join(', ');

/** The block that a removal means: the named holder's, or else the user's own, or else the only one. */
export function blockMeant(def: ObjectDef, picture: Picture, given: Given): Block | undefined {
  const blocks = blocksOn(def, picture);
  if (given.worksite) return blocks.find(({ worksite }) => worksite === given.worksite);
  const [only, other] = blocks.filter(({ worksite }) => !worksite);
  return (
    blocks.find((block) => isHeldFor(block, holderIn(given))) ?? (given.holder?.trim() || other ? undefined : only)
  );
}

const othersOn = (def: ObjectDef, picture: Picture, given: Given): Block[] =>
  blocksOn(def, picture).filter((block) => block !== blockMeant(def, picture, given));

declare module '../../railway/feature' {
  interface Feature {
    /** What would get past a block that only Signaldesk holds. */
    blockCaveat?(def: ObjectDef, picture: Picture): string | undefined;
    /** Whether an object's block may be removed although its integrity is lost. */
    mayUnblockUnseen?(def: ObjectDef, picture: Picture): true | undefined;
  }
}

export const blockCaveat = (def: ObjectDef, picture: Picture): string | undefined =>
  askFeatures((feature) => feature.blockCaveat?.(def, picture));

function caveats(def: ObjectDef, picture: Picture): string {
  const automatic = def.kind === 'signal' && def.type === 'automatic';
  return [automatic && 'It bars routes to it, and does not put it to stop', blockCaveat(def, picture)]
    .map((caveat) => (caveat ? `. ${caveat}` : ''))
    .join('');
}

/** A block that was found in the interlocking is someone's, and gets a record of its own before another is put on top. */
export const adoptionOf = (object: string, picture: Picture): Event[] =>
  (picture.view(object)?.blocks ?? []).flatMap((block): Event[] =>
    block.by === null
      ? [{ type: 'blocked', object, by: '(interlocking)', holder: holderOf(block), reason: block.reason }]
      : [],
  );

const apply: Command<Blockable> = {
  name: 'block.apply',
  kinds,
  label: 'Apply block',
  word: 'block',
  block: 'apply',
  givesWayTo,
  protective: true,
  anyDesk: () => true,
  overtakes: [
    'route.set',
    'route.cancel',
    'points.normal',
    'points.centre',
    'points.reverse',
    'signal.replace',
    'signal.restore',
    'reclear.on',
    'reclear.off',
  ],
  whileLost: () => true,
  refusal(def, picture, given) {
    // A block that the interlocking never took can be tried again.
    if (given.worksite || (vitalNow(def, picture) && !indicated(def, picture))) return undefined;
    const own = blocksOn(def, picture).find((block) => isHeldFor(block, holderIn(given)));
    return (
      own &&
      `${titleOf(def)} ${def.kind === 'points' ? 'are' : 'is'} blocked: ${own.reason}. A second block needs another holder`
    );
  },
  stores(def, picture, given) {
    if (given.worksite) return [];
    const holder = holderIn(given);
    const before = blocksOn(def, picture).find((block) => isHeldFor(block, holder));
    const reason = given.reason?.trim() || (before?.reason ?? 'No reason given');
    return [...adoptionOf(def.id, picture), { type: 'blocked', object: def.id, by: given.user.name, holder, reason }];
  },
  drive: (def, picture) => (vitalNow(def, picture) ? { steady: { name: 'block', position: 'on' } } : {}),
  progress(def, picture, { steady }) {
    if (!steady && vitalCapable(def)) {
      const when = vitalNow(def, picture) ? 'once its control can be sent' : 'when integrity returns';
      return {
        done: `${titleOf(def)} blocked by Signaldesk only. To make it vital, apply it again ${when}${caveats(def, picture)}`,
      };
    }
    if (!steady) return { done: `${titleOf(def)} blocked by Signaldesk${caveats(def, picture)}` };
    if (indicated(def, picture)) return { done: `${titleOf(def)} blocked in the interlocking` };
    return { waitingFor: `The interlocking did not indicate a block on ${nameOf(def)}`, limit: 'commandMs' };
  },
};

const remove: Command<Blockable> = {
  name: 'block.remove',
  kinds,
  label: 'Remove block',
  word: 'unblock',
  block: 'remove',
  givesWayTo,
  holders: (def, picture) => blocksOn(def, picture).flatMap((block) => (block.worksite ? [] : holderOf(block))),
  whileLost: (def, picture) => askFeatures((feature) => feature.mayUnblockUnseen?.(def, picture)) ?? false,
  // Whoever put a block on from another desk can take it off from there.
  anyDesk: (def, picture, given) => blockMeant(def, picture, given)?.by === given.user.name,
  consequence(def, picture, given) {
    const others = othersOn(def, picture, given);
    const effect = others.length > 0 ? `It stays blocked for ${holdersOf(others)}.` : 'Routes can then be set over it.';
    return `${effect} Make sure that the protection is no longer needed.`;
  },
  refusal(def, picture, given) {
    const [blocks, block] = [blocksOn(def, picture), blockMeant(def, picture, given)];
    if (blocks.length === 0) return `There is no block on ${nameOf(def)}`;
    if (!block && blocks.every(({ worksite }) => worksite))
      return `${titleOf(def)} belongs to ${holdersOf(blocks)}, which is lifted as a whole`;
    if (!block) return `Name the holder of the block to remove from ${nameOf(def)}: ${holdersOf(blocks)}`;
    return block.by === null && !vitalCapable(def)
      ? 'This block was applied in the interlocking, and can be removed only there'
      : undefined;
  },
  drive: (def, picture, given) =>
    vitalNow(def, picture) && othersOn(def, picture, given).length === 0
      ? { steady: { name: 'block', position: 'off' } }
      : {},
  progress(def, picture, { steady }, given) {
    if (steady && indicated(def, picture))
      return { waitingFor: `The interlocking still indicates a block on ${nameOf(def)}`, limit: 'commandMs' };
    const others = othersOn(def, picture, given);
    return {
      done: `Block removed from ${nameOf(def)}${others.length > 0 ? `. It stays blocked for ${holdersOf(others)}` : ''}`,
    };
  },
  records(def, picture, given) {
    const block = blockMeant(def, picture, given);
    if (given.worksite) return undefined;
    return {
      type: 'unblocked',
      object: def.id,
      by: given.user.name,
      holder: block ? holderOf(block) : holderIn(given),
    };
  },
};

export const blockCommands = [apply, remove];
