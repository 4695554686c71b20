/** What the journal's entries add up to for blocks and worksites. */
import { asItIs, fields, listOf, mapOf } from '../../railway/journal/encoding';
import type { Encoding, StoredFields, ValueIn } from '../../railway/journal/encoding';
import type { Entry } from '../../railway/journal/events';
import { holderOf } from '../../railway/views';
import type { Block } from '../../railway/views';
import type { WorksiteView } from './wire';

export type BlockRecord = Omit<Block, 'vital'> & { by: string; at: number };

export interface ProtectionMemory {
  /** By object, oldest first. An object with none has no entry. */
  blocks: Map<string, BlockRecord[]>;
  worksites: Map<string, WorksiteView & { lock: string }>;
  /** How many of a thing there have ever been, so that no number is used twice. */
  counts: Map<'worksites', number>;
}

declare module '../../railway/journal/memory' {
  interface Memory extends ProtectionMemory {}
}

const blockList = listOf(
  fields<ValueIn<ProtectionMemory['blocks']>[number]>({
    reason: 'reason',
    by: 'by',
    at: 'at',
    unconfirmed: 'unconfirmed',
    holder: 'holder',
    worksite: 'worksite',
  }),
);

/** Before format 3 an object had one block, and not a list. */
const blocks: Encoding<ValueIn<ProtectionMemory['blocks']>> = {
  ...blockList,
  decode: (stored) => blockList.decode([stored].flat()),
};

export const storedProtectionMemory: StoredFields<ProtectionMemory> = {
  blocks: ['blocks', mapOf(blocks)],
  worksites: [
    'worksites',
    mapOf(
      fields({
        id: 'id',
        tracks: 'tracks',
        objects: 'objects',
        holder: 'holder',
        reason: 'reason',
        by: 'by',
        at: 'at',
        lock: 'lock',
      }),
    ),
  ],
  counts: ['counts', mapOf(asItIs())],
};

/** Whether it is this holder's own block, and no part of a worksite. */
export const isHeldFor = (block: Omit<Block, 'vital'>, holder: string): boolean =>
  block.by !== null && !block.worksite && holderOf(block).toLowerCase() === holder.toLowerCase();

function change(
  { blocks }: ProtectionMemory,
  object: string,
  goes: (block: BlockRecord) => boolean,
  comes?: BlockRecord,
): void {
  const left = [...(blocks.get(object) ?? []).filter((block) => !goes(block)), ...(comes ? [comes] : [])];
  if (left.length > 0) blocks.set(object, left);
  else blocks.delete(object);
}

export function rememberProtection(memory: ProtectionMemory, { at, event }: Entry): void {
  switch (event.type) {
    case 'blocked':
    case 'unblocked': {
      const { object, by, holder } = event;
      // A block that is applied again, to make it vital, is still the one that was first applied.
      const first = memory.blocks.get(object)?.find((block) => holder !== undefined && isHeldFor(block, holder));
      const fresh = { by, at, ...(holder !== undefined && holder !== by && { holder }) };
      const comes =
        event.type === 'blocked'
          ? { ...(first ?? fresh), reason: first && first.by !== by ? first.reason : event.reason }
          : undefined;
      return change(memory, object, (block) => holder === undefined || isHeldFor(block, holder), comes);
    }
    case 'worksite': {
      const { worksite, tracks, objects, holder, reason, by, lock } = event;
      memory.worksites.set(worksite, { id: worksite, tracks, objects, holder, reason, by, at, lock });
      memory.counts.set('worksites', (memory.counts.get('worksites') ?? 0) + 1);
      for (const object of objects) change(memory, object, () => false, { reason, by, at, holder, worksite });
      return;
    }
    case 'worksiteLifted':
      for (const object of event.objects) change(memory, object, ({ worksite }) => worksite === event.worksite);
      return void memory.worksites.delete(event.worksite);
    default:
  }
}
