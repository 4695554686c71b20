import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { expect, onTestFinished as cleanUp, test } from 'vitest';
import { JournalStore } from '../../journal/store';
import { ManualClock } from '../../testing/manual-clock';
import { scratch } from '../../testing/sites';
import { range } from '../../util/collections';
import { MAX_KEPT, receiveDirect } from './direct';
import { Sharing } from './sharing';

const entryOf = (seq, user = 'pat') => ({ seq, at: seq, event: { type: 'signOut', user, from: '' } });
const stretchOf = (first, last, user) => ({
  seq: last,
  entries: range(first, last - first + 1).map((seq) => ({ entry: entryOf(seq, user), objects: [] })),
});

/** An active server whose stream has entries 1 and 2 and takes no more, and standbys with journals on real files. */
function electing(names = ['b']) {
  const [clock, writer, inboxes] = [new ManualClock(), randomUUID(), new Map()];
  const it = { clock, writer, held: true, deaf: new Set(), stores: {}, stop: {} };
  it.follow = (name, stretch, by = writer) =>
    it.stores[name].follow([
      { stretch, leap: false, position: { history: 'h', id: '', at: 0, seq: stretch.seq, writer: by } },
    ]);
  for (const name of names) {
    const store = (it.stores[name] = new JournalStore(join(scratch(cleanUp), 'journal.sqlite')));
    cleanUp(() => store.close());
    it.follow(name, stretchOf(1, 2));
    const subscribe = (subject, heard) => (inboxes.set(subject, heard), () => inboxes.delete(subject));
    it.stop[name] = receiveDirect({ subscribe }, name, { thread: { call: async (call, held) => store[call](held) } });
  }
  const request = (subject, text) =>
    new Promise((resolve, reject) => {
      clock.after(1000, () => reject(new Error('timeout')));
      const message = { string: () => text, reply: '_INBOX.1', respond: (answer) => resolve({ string: () => answer }) };
      if (!it.deaf.has(subject.split('.').at(-1))) inboxes.get(subject)?.(message);
    });
  const publisher = (it.publisher = {
    seq: 2,
    streamedSeq: 2,
    delayMs: 5000,
    sendingFrom: 3,
    take: ({ seq }) => (publisher.seq = seq),
    streamed: () => new Promise(() => undefined),
  });
  it.sharing = new Sharing({
    publisher,
    nodes: { request },
    writer,
    standbys: () => names,
    held: () => it.held,
    clock,
  });
  it.record = (count) => range(publisher.seq + 1, count).forEach((seq) => it.sharing.take(entryOf(seq), []));
  it.shared = async () => {
    const shared = it.sharing.shared(3000);
    await clock.run(3000);
    return shared;
  };
  it.takeOver = (name) => (it.stores[name].adoptHeld(), it.stores[name].tail(0).entries.map(({ entry }) => entry));
  return it;
}

test('what every standby has acknowledged is shared, and is in the journal of whichever takes over', async () => {
  const it = electing(['b', 'c']);
  it.record(5000);
  it.deaf.add('c');
  expect([await it.shared(), it.sharing.unsharedFrom(500)]).toEqual([false, 3]);
  it.deaf.clear();
  expect([await it.shared(), it.sharing.unsharedFrom(500)]).toEqual([true, Infinity]);
  expect(it.stores.b.standing().head).toBe(2);
  it.follow('c', stretchOf(3, 40));
  for (const name of ['b', 'c']) expect(it.takeOver(name)).toEqual(range(1, 5002).map((seq) => entryOf(seq)));
});

test.each([
  ['there is no standby', () => electing([])],
  ['the lease is not held', () => Object.assign(electing(), { held: false })],
  ['the standby has begun to take over', (it = electing()) => (it.stop.b(), it)],
  [
    'its place in the stream is from an earlier release',
    (it = electing()) => (it.follow('b', stretchOf(1, 2), null), it),
  ],
  ['its disk fails', (it = electing()) => ((it.stores.b.hold = () => Promise.reject(new Error('full'))), it)],
  ['earlier entries were too many to keep', (it = electing()) => (it.record(MAX_KEPT + 1), it)],
])('nothing stands in for the stream when %s', async (_, make) => {
  const it = make();
  it.record(1);
  expect(await it.shared()).toBe(false);
});

test('accounts wait for the stream', async () => {
  const it = electing();
  it.record(1);
  const shared = it.sharing.sharedWithAccounts();
  await it.clock.run(12_000);
  expect(await shared).toBe(false);
});

test('held entries count for nothing once another server has written to the stream', async () => {
  const it = electing();
  it.record(4);
  expect(await it.shared()).toBe(true);
  it.follow('b', stretchOf(3, 4, 'lee'), randomUUID());
  expect(it.takeOver('b').map(({ event }) => event.user)).toEqual(['pat', 'pat', 'lee', 'lee']);
});

test('a standby keeps only what the stream lacks, from one election to the next', async () => {
  const it = electing();
  it.record(4);
  expect(await it.shared()).toBe(true);
  it.follow('b', stretchOf(3, (it.publisher.streamedSeq = 6)));
  await it.clock.run(3000);
  it.record(2);
  expect(await it.shared()).toBe(true);
  const names = it.stores.b.db.prepare("SELECT name FROM facts WHERE name GLOB 'held/*'").pluck().all();
  expect([names, it.takeOver('b').length]).toEqual([[`held/${it.writer}/7/8`], 8]);
});
