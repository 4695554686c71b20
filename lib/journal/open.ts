import { existsSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError, messageOf } from '../util/errors';
import { formatOf, openDatabase, openReadOnly } from './database';
import type { Db } from './database';
import { migrations, SEALED_FORMAT } from './format';

export const JOURNAL_FILE = 'journal.sqlite';

/** Opens a data folder's journal, a backup or an exported period, and never writes to it. Format 1 is read from a copy. */
export function openToRead(given: string): { db: Db; unsealed: boolean } {
  const path = existsSync(given) && statSync(given).isDirectory() ? join(given, JOURNAL_FILE) : given;
  if (!existsSync(path)) throw new InputError(`There is no journal at ${path}`);
  try {
    const db = openReadOnly(path);
    if (!db.prepare("SELECT 1 FROM sqlite_master WHERE name = 'entries'").get())
      throw new Error('it is not a Signaldesk journal');
    if (formatOf(db, migrations) >= SEALED_FORMAT) return { db, unsealed: false };
    const folder = mkdtempSync(join(tmpdir(), 'signaldesk-journal-'));
    process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
    db.prepare('VACUUM INTO ?').run(join(folder, JOURNAL_FILE));
    db.close();
    return { db: openDatabase(join(folder, JOURNAL_FILE), migrations), unsealed: true };
  } catch (error) {
    throw new InputError(`Cannot open ${path}: ${messageOf(error)}`);
  }
}
