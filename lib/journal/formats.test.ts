import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished as cleanUp, test } from 'vitest';
import { PASSWORD } from '../../e2e/support/processes';
import { Accounts } from '../server/auth/accounts';
import { loadSite } from '../site/read/folder';
import { rigFor } from '../testing/rig';
import { ROOT, scratch } from '../testing/sites';
import { openToRead } from './open';
import { queriesOf } from './queries';
import { saveMemory } from './snapshot';
import { Database } from './sqlite';
import { JournalStore } from './store';
import { verify } from './verify';

/** Files as format 1 wrote them. They are never edited: a later format must go on opening them. */
const FORMAT_1 = join(ROOT, 'lib/testing/format-1');

function dataFolder() {
  const folder = scratch(cleanUp);
  for (const name of ['journal', 'accounts']) {
    new Database(join(folder, `${name}.sqlite`)).exec(readFileSync(join(FORMAT_1, `${name}.sql`), 'utf8')).close();
  }
  return folder;
}

function restore(path) {
  const store = new JournalStore(path);
  cleanUp(() => store.close());
  return store.restore();
}

describe('format 1', () => {
  test('of a site opens, with the same routes on the same bits', () => {
    const site = loadSite(join(FORMAT_1, 'site'));
    expect(site.objects).toHaveLength(25);
    expect(site.links[0].bits.filter(({ uses }) => uses.length !== 1)).toEqual([]);
  });

  test('of a journal opens, with its blocks, keys and alarms, from its snapshot or from its entries alone', () => {
    const path = join(dataFolder(), 'journal.sqlite');
    const { memory } = restore(path);
    expect([...memory.blocks]).toMatchObject([
      ['LT', [{ reason: 'Resleepering', by: 'pat' }]],
      ['2', [{ by: 'pat' }]],
    ]);
    expect(['102/key', 'WT-AC/sweep', 'LT/block'].map((key) => memory.steadyControls.get(key).position)).toEqual([
      'reverse',
      'applied',
      'on',
    ]);
    expect([...memory.alarms.keys()]).toEqual(['link:main']);
    const db = new Database(path);
    expect(db.prepare('DELETE FROM snapshots').run().changes).toBe(1);
    db.close();
    expect(saveMemory(restore(path).memory)).toBe(saveMemory(memory));
  });

  test('of the accounts opens, with its passwords', async () => {
    const accounts = new Accounts(dataFolder());
    expect(await accounts.verify('pat', PASSWORD)).toEqual({ name: 'pat', role: 'signaller' });
    accounts.close();
  });
});

test('a journal of format 2 verifies and replays as it is, and then opens for a server with its blocks', async () => {
  const path = join(scratch(cleanUp), 'journal.sqlite');
  new Database(path).exec(readFileSync(join(ROOT, 'lib/testing/format-2/journal.sql'), 'utf8')).close();
  const { db, unsealed } = openToRead(path);
  const verdict = verify(db);
  expect([unsealed, verdict.fault]).toEqual([false, undefined]);
  const blocked = (objects) =>
    objects.flatMap(({ id, blocks }) => blocks.map(({ reason, by }) => `${id} ${reason} ${by}`));
  const expected = ['LT Resleepering pat', '4 Sighting sam'];
  expect(blocked(queriesOf(db).frame({ seq: verdict.entries }).objects)).toEqual(expected);
  db.close();

  const rig = await rigFor(loadSite(join(FORMAT_1, 'site')), { path });
  cleanUp(() => rig.store.close());
  expect(blocked(rig.control.railway.objects())).toEqual(expected);
  expect(rig.control.railway.alarms()).toMatchObject([{ state: 'out of service' }]);
  expect(await rig.give('block.remove', '4', { id: 'new' })).toBe('confirmed: Block removed from signal 4');
  expect(blocked(rig.control.railway.objects())).toEqual([expected[0]]);
  expect(verify(rig.store.db, verdict.seal).fault).toBeUndefined();
});

test('a journal of a later format is refused and left alone', () => {
  const path = join(dataFolder(), 'journal.sqlite');
  new Database(path).exec('PRAGMA user_version = 99').close();
  const before = readFileSync(path);
  expect(() => new JournalStore(path)).toThrow(/it has format 99/);
  expect(readFileSync(path).equals(before)).toBe(true);
});
