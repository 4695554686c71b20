import { z } from 'zod';
import type { Feature } from '../../railway/feature';
import { only } from '../../railway/kinds/kind';
import { describerEvents } from './events';
import { feedBits, feedLoss } from './feed-objects';
import { noteWatching, rememberDescriber, storedDescriberMemory } from './memory';
import { describerSettings } from './settings';
import { BerthViews } from './views';
import { berthView, describerParticulars, feedBytes, sourceView } from './wire';

/** The train describer, with its neighbours and feeds. */
export const describer: Feature = {
  settings: describerSettings,
  events: describerEvents,
  memory: storedDescriberMemory,
  remember(memory, entry) {
    noteWatching(memory, entry);
    rememberDescriber(memory, entry);
  },
  forgetField: ({ sources }) => sources.clear(),
  deskCommands: {
    'berth.interpose': { label: 'Interpose at' },
    'berth.replace': { label: 'Replace the description at' },
    'berth.cancel': { label: 'Cancel the description at' },
  },
  particulars: {
    schema: describerParticulars.shape,
    words: ({ description }) => only(description && `with ${description}`),
  },
  centre: { schema: { sources: z.array(sourceView) }, of: ({ parts }) => ({ sources: parts.berths.sources() }) },
  views: {
    schema: { berths: z.array(berthView).optional(), feeds: z.array(feedBytes).optional() },
    of: (railway) => ({ berths: new BerthViews(railway.site, railway.memory, railway) }),
  },
  feed: { bits: feedBits, loss: feedLoss },
  interlockingsNamed: (name, { feedAreas }) => (feedAreas.some(({ id }) => id === name) ? [name] : undefined),
  keepsAlarm: (key) => /^(undescribed|source|stray):/.test(key),
};
