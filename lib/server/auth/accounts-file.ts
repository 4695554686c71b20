/** The accounts' tables, and how two copies of them are brought to agree. */
import { openDatabase } from '../../journal/database';
import type { Db } from '../../journal/database';

export const migrations = [
  `CREATE TABLE users (name TEXT PRIMARY KEY COLLATE NOCASE, role TEXT NOT NULL, password TEXT NOT NULL);
   CREATE TABLE sessions (digest TEXT PRIMARY KEY, name TEXT NOT NULL, open INTEGER NOT NULL, expires INTEGER NOT NULL);`,
  'CREATE TABLE shared (name TEXT PRIMARY KEY COLLATE NOCASE);',
];

/** Each table's columns, with its key first. */
const COLUMNS = {
  users: ['name', 'role', 'password'],
  sessions: ['digest', 'name', 'open', 'expires'],
  shared: ['name'],
};
type Table = keyof typeof COLUMNS;

/** Every row, as a JSON array of its table's name and its values. */
export type Rows = ReadonlySet<string>;

export interface Difference {
  removed: string[];
  added: string[];
}

export const rowsOf = (db: Db): Rows =>
  new Set(
    Object.entries(COLUMNS).flatMap(([table, columns]) =>
      db.prepare<[], string>(`SELECT json_array('${table}', ${columns.join()}) FROM ${table}`).pluck().all(),
    ),
  );

export const differenceOf = (from: Rows, to: Rows): Difference => ({
  removed: [...from].filter((row) => !to.has(row)),
  added: [...to].filter((row) => !from.has(row)),
});

/** Doing it twice changes nothing more. */
export function applyDifference(db: Db, { removed, added }: Difference): void {
  const parse = (row: string) => JSON.parse(row) as [Table, ...unknown[]];
  db.transaction(() => {
    for (const [table, key] of removed.map(parse))
      db.prepare(`DELETE FROM ${table} WHERE ${COLUMNS[table][0]} = ?`).run(key);
    for (const [table, ...values] of added.map(parse))
      db.prepare(`INSERT OR REPLACE INTO ${table} VALUES (${values.map(() => '?').join()})`).run(...values);
  })();
}

/** The file, as a server's worker thread has it. */
export class AccountsFile {
  private readonly db: Db;
  private seenVersion: unknown;

  constructor(path: string) {
    this.db = openDatabase(path, migrations);
  }

  /** Syncs a change to the disk. Returns all the rows if another program, such as `signaldesk user add`, may have changed any. */
  exchange(difference: Difference): Rows | undefined {
    applyDifference(this.db, difference);
    const version = this.db.pragma('data_version');
    if (version === this.seenVersion) return undefined;
    const rows = this.db.transaction(() => rowsOf(this.db))();
    this.seenVersion = version;
    return rows;
  }
}
