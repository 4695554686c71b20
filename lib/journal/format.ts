/** The journal's tables. A backup and an exported period are the same format. */
import { InputError } from '../util/errors';
import type { Entry, Event } from '../railway/journal/events';
import { sealOf, sealOfSnapshot } from './chain';
import type { Db, Migration } from './database';
import { blobOf } from './sqlite';

export interface Row {
  seq: number;
  at: number;
  type: string;
  event: string;
}

/** Where the journal begins once older entries have gone: the last that went, and the site then in force. */
export interface Anchor {
  seq: number;
  seal: string;
  revision?: string;
}

export function entryOf({ seq, at, event }: Pick<Row, 'seq' | 'at' | 'event'>): Entry {
  try {
    return { seq, at, event: JSON.parse(event) as Event };
  } catch {
    throw new InputError(`Entry ${seq} of the journal is damaged`);
  }
}

/** As SQLite gives it back, which has no way to hold half a character. */
export function userOf(event: Event): string | undefined {
  const name = 'user' in event ? event.user : 'by' in event ? event.by : undefined;
  return name && Buffer.from(name).toString();
}

export function* entriesBetween(db: Db, afterSeq: number, lastSeq: number): Generator<Entry> {
  const select = db.prepare<[number, number], Row>('SELECT * FROM entries WHERE seq > ? AND seq <= ? ORDER BY seq');
  for (const row of select.iterate(afterSeq, lastSeq)) yield entryOf(row);
}

export function factOf<T>(db: Db, name: 'anchor' | 'head' | 'period' | 'position' | 'alone'): T | undefined {
  const value = db.prepare<[string], string>('SELECT value FROM facts WHERE name = ?').pluck().get(name);
  return value === undefined ? undefined : (JSON.parse(value) as T);
}

export const setFact = (db: Db, name: string, value: unknown): void =>
  void db.prepare('INSERT OR REPLACE INTO facts VALUES (?, ?)').run(name, JSON.stringify(value));
export const anchorOf = (db: Db): Anchor => factOf<Anchor>(db, 'anchor') ?? { seq: 0, seal: '' };

/** Format 2 chains the entries, as they stand, and adds what the log is searched by. */
function chainEntries(db: Db): void {
  db.exec(`ALTER TABLE entries ADD COLUMN user TEXT COLLATE NOCASE;
    ALTER TABLE entries ADD COLUMN seal BLOB;
    ALTER TABLE snapshots ADD COLUMN seal BLOB;
    CREATE TABLE setbacks (seq INTEGER PRIMARY KEY);`);
  const page = db.prepare<[number], Row>('SELECT * FROM entries WHERE seq > ? ORDER BY seq LIMIT 5000');
  const update = db.prepare('UPDATE entries SET user = CAST(? AS TEXT), seal = ? WHERE seq = ?');
  let last: { seq: number; at: number; seal: Buffer } = { seq: 0, at: 0, seal: Buffer.alloc(0) };
  for (let rows = page.all(0); rows.length > 0; rows = page.all(last.seq)) {
    for (const row of rows) {
      if (row.at < last.at) db.prepare('INSERT INTO setbacks VALUES (?)').run(row.seq);
      last = { ...row, seal: sealOf(last.seal, row) };
      update.run(blobOf(userOf(entryOf(row).event)), last.seal, row.seq);
    }
  }
  setFact(db, 'head', last.seq);
  db.function('seal', sealOfSnapshot);
  db.exec(`UPDATE snapshots SET seal = seal(seq, memory);
    CREATE INDEX entries_by_type ON entries (type);
    CREATE INDEX entries_by_user ON entries (user) WHERE user IS NOT NULL;`);
}

export const migrations: readonly Migration[] = [
  `CREATE TABLE entries (seq INTEGER PRIMARY KEY, at INTEGER NOT NULL, type TEXT NOT NULL, event TEXT NOT NULL);
   CREATE TABLE entry_objects (object TEXT NOT NULL, seq INTEGER NOT NULL, PRIMARY KEY (object, seq)) WITHOUT ROWID;
   CREATE TABLE snapshots (seq INTEGER PRIMARY KEY, memory TEXT NOT NULL);
   CREATE TABLE sites (revision TEXT PRIMARY KEY, files TEXT NOT NULL);
   CREATE TABLE facts (name TEXT PRIMARY KEY, value TEXT NOT NULL);`,
  chainEntries,
  // Format 3 changes no table. An earlier release would take the removal of one holder's block for that of them all.
  '',
];

/** The first format whose entries are sealed. */
export const SEALED_FORMAT = 2;
