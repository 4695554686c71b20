import { z } from 'zod';
import type { Command } from '../../railway/commands/command';
import type { Feature } from '../../railway/feature';
import { only } from '../../railway/kinds/kind';
import { holderOf } from '../../railway/views';
import { blockCommands } from './commands';
import { protectionEvents } from './events';
import { rememberProtection, storedProtectionMemory } from './memory';
import { orphanKey, orphansIn } from './orphans';
import { protectionParticulars, worksiteView } from './wire';

/** Blocks and worksites. The core shows a block that the interlocking indicates, and sets no route over any. */
export const protection: Feature = {
  events: protectionEvents,
  memory: storedProtectionMemory,
  remember: rememberProtection,
  commands: blockCommands as readonly Command[],
  deskCommands: {
    'worksite.apply': { label: 'Protect a worksite at' },
    'worksite.renew': { label: 'Make vital the blocks of' },
    'worksite.lift': { label: 'Lift worksite' },
  },
  particulars: {
    schema: protectionParticulars.shape,
    words: ({ tracks, holder }) => only(tracks && `over ${tracks.join(', ')}`, holder && `for ${holder}`),
  },
  centre: {
    schema: { worksites: z.array(worksiteView) },
    // The lock on its release code stays in the server.
    of: ({ memory }) => ({
      worksites: [...memory.worksites.values()].map(({ id, tracks, objects, holder, reason, by, at }) => ({
        id,
        tracks,
        objects,
        holder,
        reason,
        by,
        at,
      })),
    }),
  },
  blocksOf(def, { vital, pending }, { memory, unsharedFrom }) {
    const records = memory.blocks.get(def.id);
    if (!records) return undefined;
    const first = records.length === 1 && !records[0]?.worksite;
    const awaited = first && !vital && def.controls.includes('block') && pending.includes('block.apply');
    return awaited
      ? []
      : records.map((record) => ({
          ...record,
          vital,
          ...(record.at >= unsharedFrom && { unconfirmed: true as const }),
        }));
  },
  recordedBlocks: ({ blocks }) =>
    [...blocks].flatMap(([object, all]) =>
      all.map((block) => ({ object, holder: holderOf(block), reason: block.reason })),
    ),
  inForce: ({ centre }) =>
    centre.worksites.map(({ id, tracks, objects, holder, reason }) => ({
      objects,
      text: `Worksite ${id} on ${tracks.join(', ')}, for ${holder}: ${reason}`,
    })),
  keepsAlarm: (key, railway) => orphansIn(railway).some(([id]) => orphanKey(id) === key),
};
