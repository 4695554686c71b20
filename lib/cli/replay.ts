import '../features/server';
import { InputError } from '../util/errors';
import { History } from '../journal/history';
import { openToRead } from '../journal/open';
import { verify } from '../journal/verify';
import { startArchive } from '../server/archive';
import { PAGES } from './paths';
import { stopOnSignal } from './shutdown';

export async function replay(file: string, { port }: { port: number }): Promise<void> {
  const { db, unsealed } = openToRead(file);
  const { fault, entries } = verify(db);
  if (entries === 0 && !fault) throw new InputError(`${file} holds no entries`);
  const warning = unsealed ? 'This journal is of format 1, and has no seals' : fault;
  const simulated = db.prepare("SELECT value FROM facts WHERE name = 'use'").pluck().get() === 'demo';
  const history = new History(db.name);
  const url = await startArchive({ history, port, pagesFolder: PAGES, warning, simulated });
  stopOnSignal(() => history.close());
  if (warning) console.error(`warning: ${warning}`);
  console.log(`Signaldesk is replaying ${file}${warning ? '' : `, whose ${entries} entries are sound,`} at ${url}`);
}
