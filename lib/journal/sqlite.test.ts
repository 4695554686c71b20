import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished as cleanUp, test } from 'vitest';
import { scratch } from '../testing/sites';
import { openDatabase, openReadOnly, takeLock } from './database';
import { finishClosing } from './sqlite';
import { JournalStore } from './store';
import { verify } from './verify';

function table() {
  const path = join(scratch(cleanUp), 'test.sqlite');
  const db = openDatabase(path, ['CREATE TABLE t (a); INSERT INTO t VALUES (1), (2)']);
  return { path, db, values: () => db.prepare('SELECT a FROM t').pluck() };
}

test('a query can be run again while it is being iterated, and one that is left early holds no lock', () => {
  const { db, values } = table();
  const seen = [];
  for (const a of values().iterate()) seen.push([a, values().all()]);
  expect(seen.flat(2)).toEqual([1, 1, 2, 2, 1, 2]);
  const [first] = values().iterate();
  expect([first, db.pragma('wal_checkpoint(TRUNCATE)')]).toEqual([1, 0]);
});

test('a transaction that fails is undone, and an inner one alone', () => {
  const { db, values } = table();
  const failing = db.transaction(() => db.exec('DELETE FROM t').exec('nonsense'));
  expect(failing).toThrow(expect.objectContaining({ name: 'SqliteError' }));
  db.transaction(() => {
    db.exec('INSERT INTO t VALUES (3)');
    expect(failing).toThrow(/syntax/);
  })();
  expect(values().all()).toEqual([1, 2, 3]);
});

test('a reader cannot write, a lock is held by one, and a closed file is let go', async () => {
  const { path, db, values } = table();
  const reader = openReadOnly(path);
  expect(() => reader.exec('DELETE FROM t')).toThrow(/readonly/);
  reader.close();
  const unlock = takeLock(`${path}.lock`);
  expect(takeLock(`${path}.lock`)).toBeUndefined();
  unlock();
  takeLock(`${path}.lock`)();
  values().all();
  db.close();
  await finishClosing();
  expect(existsSync(`${path}-wal`)).toBe(false);
});

test('a name with a NUL or half a character is stored whole, and the journal still verifies', () => {
  const path = join(scratch(cleanUp), 'journal.sqlite');
  const entries = ['pat\0x', 'pat\ud800', ''].map((user, index) => ({
    entry: { seq: index + 1, at: 1, event: { type: 'signIn', user, ok: false } },
    objects: [],
  }));
  new JournalStore(path).write({ entries });
  const db = openReadOnly(path);
  expect(db.prepare('SELECT hex(user) FROM entries').pluck().all()).toEqual(['7061740078', '706174EFBFBD', '']);
  expect(verify(db)).toMatchObject({ entries: 3, fault: undefined });
});
