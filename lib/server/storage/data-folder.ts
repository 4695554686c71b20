import { statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, messageOf } from '../../util/errors';
import { Thread } from '../../journal/calls';
import { damaged, foldLog, takeLock } from '../../journal/database';
import { History } from '../../journal/history';
import { JOURNAL_FILE } from '../../journal/open';
import { finishClosing } from '../../journal/sqlite';
import { JournalStore } from '../../journal/store';
import type { Site } from '../../model/site';
import { systemClock } from '../../util/time/clock';
import type { User } from '../../wire/roles';
import { Accounts, makeDataFolder } from '../auth/accounts';
import { AccountsSaver } from '../auth/accounts-saver';

export interface DataFolder {
  folder: string;
  journalPath: string;
  accounts: Accounts;
  history: History;
  close(): Promise<void>;
}

/** Takes a data folder for this server alone. `read` has the journal before any thread does. Only a demo has `open` accounts. */
export function openDataFolder<T>(
  folder: string,
  site: Site,
  open: readonly User[] | undefined,
  read: (store: JournalStore) => T,
): [DataFolder, T] {
  // Node reads the computer's time zone from the disk when it is first needed, which must not be while the field is served.
  new Date().getTimezoneOffset();
  makeDataFolder(folder);
  const unlock = takeLock(join(folder, 'server.lock'));
  if (!unlock) throw new InputError(`Another server is using the data folder ${folder}`);
  const journalPath = join(folder, JOURNAL_FILE);
  if (statSync(journalPath, { throwIfNoEntry: false })?.size === 0) throw damaged(journalPath, 'it is empty');
  const store = new JournalStore(journalPath);
  let found: T;
  try {
    store.check();
    found = read(store);
    store.begin(site, open ? 'demo' : 'serve');
  } catch (error) {
    throw error instanceof InputError ? error : damaged(journalPath, messageOf(error));
  } finally {
    store.close();
  }
  const accounts = new Accounts(
    folder,
    open,
    (memory, path) =>
      new AccountsSaver(memory, new Thread('./accounts-worker.js', path, { repeat: true }), systemClock),
  );
  const history = new History(journalPath);
  const close = async (): Promise<void> => {
    await Promise.all([history.close(), accounts.close()]);
    await finishClosing();
    foldLog(journalPath);
    unlock();
  };
  return [{ folder, journalPath, accounts, history, close }, found];
}
