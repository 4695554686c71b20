/**
 * `lib/testing/format-3` was written by release 8d3d65b, and is never edited. Its journal is of the demo site, with every kind
 * of entry and, in its last snapshot, something in every part of the memory. `shown.json` is what that release showed of it.
 */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { headers } from '@nats-io/transport-node';
import { expect, onTestFinished as cleanUp, test } from 'vitest';
import { clusterOf, hasNats } from '../support/cluster';
import { PASSWORD } from '../support/processes';
import { emptyMemory, remember } from '../../lib/railway/journal/memory';
import { Accounts } from '../../lib/server/auth/accounts';
import { JournalStream } from '../../lib/server/cluster/journal-stream';
import { ensureStreams, writeAfter } from '../../lib/server/cluster/nats';
import { loadSite } from '../../lib/site/read/folder';
import { rigFor } from '../../lib/testing/rig';
import { DEMO, LOOP, ROOT, scratch } from '../../lib/testing/sites';
import { systemClock } from '../../lib/util/time/clock';
import { entriesBetween } from '../../lib/journal/format';
import { openToRead } from '../../lib/journal/open';
import { queriesOf } from '../../lib/journal/queries';
import { loadMemory, saveMemory } from '../../lib/journal/snapshot';
import { JournalStore } from '../../lib/journal/store';
import { verify } from '../../lib/journal/verify';

const bytesOf = (name) => gunzipSync(readFileSync(join(ROOT, 'lib/testing/format-3', `${name}.gz`)));
const shown = JSON.parse(bytesOf('shown.json'));
const plain = (value) => JSON.parse(JSON.stringify(value));

function copyOf(name, folder = scratch(cleanUp)) {
  writeFileSync(join(folder, name), bytesOf(name));
  return join(folder, name);
}

function opened(name) {
  const { db } = openToRead(copyOf(name));
  cleanUp(() => db.close());
  return db;
}
const snapshotsOf = (db) => db.prepare('SELECT seq, memory FROM snapshots').all();

test('a snapshot is read and written back with nothing lost or renamed', () => {
  const stored = snapshotsOf(opened('journal.sqlite')).map(({ memory }) => memory);
  expect(Object.values(JSON.parse(stored.at(-1))).map((part) => part.length > 0)).toEqual(Array(19).fill(true));
  for (const memory of stored) expect(saveMemory(loadMemory(memory)).replace(',"watched":[]', '')).toBe(memory);
});

test('every kind of entry adds up to what it did', () => {
  const db = opened('journal.sqlite');
  expect(db.prepare('SELECT count(DISTINCT type) FROM entries').pluck().get()).toBe(40);
  for (const { seq, memory: stored } of snapshotsOf(db)) {
    const memory = emptyMemory();
    for (const entry of entriesBetween(db, 0, seq)) remember(memory, entry);
    expect(JSON.parse(saveMemory(memory))).toMatchObject(JSON.parse(stored));
  }
});

test.each([
  ['journal.sqlite', shown.journal],
  ['period.replay', shown.replay],
])('%s verifies, and replays as it did', (name, { verdict, frame }) => {
  const db = opened(name);
  expect(plain(verify(db))).toEqual(verdict);
  expect(plain(queriesOf(db).frame({ seq: shown.journal.verdict.entries }))).toMatchObject(frame);
});

test('the log has every row, about the same objects', () => {
  const { log } = queriesOf(opened('journal.sqlite'));
  const rows = [];
  while (rows.at(-1)?.seq !== 1) rows.push(...log({ limit: 200, before: rows.at(-1)?.seq }).rows);
  const facts = ({ seq, at, kind, user, objects, text }) => [seq, at, kind, user, objects, text.length > 0];
  expect(rows.map(facts)).toEqual(shown.journal.log.map(facts));
});

test('a server carries on from the journal, with its protection, areas and descriptions', async () => {
  const rig = await rigFor(loadSite(DEMO), { path: copyOf('journal.sqlite') });
  cleanUp(() => rig.store.close());
  const { railway } = rig.control;
  const { objects, centre, berths } = shown.journal.frame;
  const reasons = (views) => views.flatMap(({ id, blocks }) => blocks.map(({ reason }) => `${id} ${reason}`));
  expect(reasons(railway.objects())).toEqual(reasons(objects));
  expect(railway.centre.worksites).toEqual(centre.worksites);
  expect(railway.centre.areas.map(({ holder }) => holder)).toEqual(centre.areas.map(({ holder }) => holder));
  const described = berths.flatMap(({ id, description }) => (description ? `${id} ${description}` : []));
  expect(described.length).toBeGreaterThan(1);
  expect(rig.berths().map((berth) => berth.replace('?', ''))).toEqual(expect.arrayContaining(described));
  expect(verify(rig.store.db, shown.journal.verdict.seal).fault).toBeUndefined();
});

test('accounts of format 2 open, with their passwords and sessions', async () => {
  const folder = scratch(cleanUp);
  copyOf('accounts.sqlite', folder);
  const accounts = new Accounts(folder);
  cleanUp(() => accounts.close());
  expect(await accounts.verify('lee', PASSWORD)).toEqual({ name: 'lee', role: 'viewer' });
  expect(accounts.userOf('M5O27exAvb54j9xH98ZEMWuLuuw8r9bD5dYd0XZeyiY', 1)).toEqual({
    name: 'pat',
    role: 'supervisor',
  });
});

test.skipIf(!hasNats())("a stream of format 1 gives a new server the cluster's journal and accounts", async () => {
  const cluster = await clusterOf(LOOP, cleanUp, []);
  const { received } = await cluster.onNats(async (nats, manager) => {
    await cluster.wait('the stream', () =>
      ensureStreams(nats).then(
        () => true,
        () => false,
      ),
    );
    await cluster.leaders();
    for (const { seq, subject, label, data } of JSON.parse(bytesOf('stream.json'))) {
      const given = headers();
      given.set('Signaldesk', label);
      await writeAfter(manager, subject, seq - 1, Buffer.from(data, 'base64'), given);
    }
    return new JournalStream(manager, systemClock).after(0);
  });
  const [store, accounts] = [new JournalStore(':memory:'), new Accounts(scratch(cleanUp))];
  cleanUp(() => accounts.close());
  store.follow(received.map((each, at) => ({ ...each, leap: at === 0 })));
  const { memory } = store.restore();
  expect([memory.steadyControls.get('102/key').position, memory.blocks.get('LT')[0].reason]).toEqual([
    'reverse',
    'Resleepering',
  ]);
  accounts.copies.take(received.findLast(({ stretch }) => stretch.accounts).stretch.accounts, false);
  expect(await accounts.verify('pat', PASSWORD)).toEqual({ name: 'pat', role: 'supervisor' });
});
