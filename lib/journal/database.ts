import { existsSync } from 'node:fs';
import { InputError, messageOf } from '../util/errors';
import { Database, SqliteError } from './sqlite';

export type Db = Database;
export type Migration = string | ((db: Db) => void);

const CACHE = 'PRAGMA cache_size = -16000';

export const openReadOnly = (path: string): Db => new Database(path, { readonly: true }).exec(CACHE);

/** Throws for a format that is later than ours. */
export function formatOf(db: Db, migrations: readonly Migration[]): number {
  const version = db.pragma('user_version') as number;
  if (version > migrations.length)
    throw new Error(`it has format ${version}, and this Signaldesk reads up to format ${migrations.length}`);
  return version;
}

/**
 * Opens one of our SQLite files and brings it up to date. Its format version is the number of migrations that it has
 * had, kept in `user_version`, so a released migration is never edited.
 */
export function openDatabase(path: string, migrations: readonly Migration[]): Db {
  let db: Db | undefined;
  try {
    db = new Database(path);
    const version = formatOf(db, migrations);
    if (version === 0 && db.prepare('SELECT 1 FROM sqlite_master').get())
      throw new Error('it is not a Signaldesk file');
    // On macOS, a sync reaches the disk itself only with `fullfsync`.
    db.exec(`PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; ${CACHE}`);
    migrate(db, migrations, version);
    return db;
  } catch (error) {
    db?.close();
    throw new InputError(`Cannot open ${path}: ${messageOf(error)}. The file has been left as it was.`);
  }
}

function migrate(db: Db, migrations: readonly Migration[], from: number): void {
  if (from === migrations.length) return;
  db.transaction(() => {
    for (const migration of migrations.slice(from)) {
      if (typeof migration === 'string') db.exec(migration);
      else migration(db);
    }
    db.exec(`PRAGMA user_version = ${migrations.length}`);
  })();
}

export const damaged = (path: string, fault: string): InputError =>
  new InputError(
    `Cannot read ${path}: ${fault}. The file has been left as it was. Restore a backup, or move it aside and check all protection.`,
  );

/** A reader that closes last cannot move the write-ahead log into the file, which would then be incomplete by itself. */
export function foldLog(path: string): void {
  try {
    if (existsSync(path)) new Database(path, { timeout: 0 }).exec('PRAGMA wal_checkpoint').close();
  } catch {
    // The log stays, and the next start takes it in.
  }
}

/** Holds a lock that the system drops when the process ends, however it ends. Returns undefined if it is taken. */
export function takeLock(path: string): (() => void) | undefined {
  const db = new Database(path, { timeout: 0 });
  try {
    db.exec('BEGIN EXCLUSIVE');
    return () => db.close();
  } catch (error) {
    db.close();
    if (error instanceof SqliteError && error.busy) return undefined;
    throw error;
  }
}
