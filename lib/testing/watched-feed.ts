import { readBatch } from '../field/protocols/feed/messages';
import { emptyMemory } from '../railway/journal/memory';
import { Control } from '../server/core/control';
import { td } from './feed';
import { siteOf } from './loaded';
import { ManualClock } from './manual-clock';

/** A server that watches feed `nr`. `hear` gives it a message from area BM. */
export function watchFeed(files, sourceOn) {
  const clock = new ManualClock();
  const feed = { clock };
  const source = sourceOn?.(clock) ?? {
    start: (listener) => (feed.listener = listener).connected(),
    stop: async () => undefined,
  };
  const control = new Control({
    site: siteOf(files),
    restored: { memory: emptyMemory(), seq: 0 },
    disk: { write: async () => undefined },
    clock,
    feeds: new Map([['nr', source]]),
  });
  control.start();
  const { railway } = control;
  return Object.assign(feed, {
    control,
    hear: (type, fields, time = clock.wallMs()) =>
      feed.listener.batch(readBatch(JSON.stringify([td(type, 'BM', fields, time)]))),
    shown: (id) => railway.view(id).lostBecause ?? railway.view(id).state.aspect ?? railway.view(id).state.set,
    berths: () =>
      railway.parts.berths.all().map(({ id, description, doubt }) => `${id} ${description}${doubt ? '?' : ''}`),
    alarms: () => railway.alarms().flatMap(({ message, active }) => (active ? message : [])),
  });
}
