/** The commands that read a journal. All work while its server runs. */
import { chmodSync, existsSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { makeFolder, renameDurably } from '../util/durable';
import { InputError, naming } from '../util/errors';
import { logCsv } from '../journal/csv';
import { openReadOnly } from '../journal/database';
import { JOURNAL_FILE, openToRead } from '../journal/open';
import { queriesOf } from '../journal/queries';
import { finishClosing } from '../journal/sqlite';
import { verify } from '../journal/verify';
import { parseTime, TIME_RULE } from '../util/time/zone';
import type { LogFilter } from '../wire/history';
import { checkVacant } from './new-site';

interface Times {
  from?: string;
  to?: string;
}

function periodOf(given: Times, timeZone: string): Record<keyof Times, number | undefined> {
  const [from, to] = (['from', 'to'] as const).map((end) => {
    const text = given[end];
    const at = text === undefined ? undefined : parseTime(text, timeZone, end === 'from');
    if (text !== undefined && at === undefined)
      throw new InputError(`--${end} "${text}" is no time in ${timeZone}; ${TIME_RULE}`);
    return at;
  });
  if ((from ?? -Infinity) > (to ?? Infinity)) throw new InputError('--from is after --to');
  return { from, to };
}

export async function printLog({
  data,
  ...filter
}: { data: string } & Times & Omit<LogFilter, keyof Times>): Promise<void> {
  const queries = queriesOf(openToRead(data).db);
  const { timeZone, objects } = queries.layout();
  const object = objects.find(({ id }) => id.toLowerCase() === filter.object?.toLowerCase())?.id;
  if (filter.object !== undefined && !object) console.error(`warning: the latest site has no object ${filter.object}`);
  const rows = logCsv(
    (query) => queries.log(query),
    { ...filter, object: object ?? filter.object, ...periodOf(filter, timeZone) },
    queries.extent().lastSeq,
    timeZone,
  );
  await pipeline(Readable.from(rows), process.stdout).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
}

export async function exportReplay({ data, out, ...times }: { data: string; out: string } & Times): Promise<void> {
  if (existsSync(out)) throw new InputError(`${out} already exists`);
  const queries = queriesOf(openToRead(data).db);
  const { from = 0, to = Infinity } = periodOf(times, queries.layout().timeZone);
  const partial = `${out}.${process.pid}.partial`;
  const count = await naming(`Cannot export to ${out}`, async () => {
    const written = queries.exportPeriod({ from, to: Math.min(to, queries.extent().to) }, partial);
    await finishClosing();
    renameDurably(partial, out);
    return written;
  }).finally(() => {
    for (const ending of ['', '-wal', '-shm']) rmSync(partial + ending, { force: true });
  });
  console.log(`Wrote ${count} entries to ${out}. Open it with: npx signaldesk replay ${out}`);
}

export function verifyJournal(file: string | undefined, { data, seal }: { data: string; seal?: string }): void {
  if (seal !== undefined && !/^\d+:[0-9a-f]{64}$/.test(seal))
    throw new InputError('Give the whole seal, as it was printed: a number, a colon and 64 hexadecimal digits');
  const { db, unsealed } = openToRead(file ?? data);
  if (unsealed)
    throw new InputError('This journal is of format 1, which has no seals. Its server seals it when it next starts.');
  const verdict = verify(db, seal);
  for (const gap of verdict.gaps)
    console.error(
      `warning: entry ${gap} was never stored, because the disk had failed or this server was away from its cluster`,
    );
  if (verdict.fault) throw new InputError(`${verdict.fault}.`);
  console.log(`All ${verdict.entries} entries are sound. The last seal is ${verdict.seal}`);
}

export function backUp({ data, out }: { data: string; out: string }): void {
  const files = [JOURNAL_FILE, 'accounts.sqlite'].filter((name) => existsSync(join(data, name)));
  if (files.length === 0) throw new InputError(`There is no journal and there are no accounts in ${data}`);
  checkVacant(out);
  makeFolder(out, 0o700);
  for (const name of files) {
    const partial = resolve(out, `${name}.partial`);
    const db = openReadOnly(join(data, name));
    try {
      db.prepare('VACUUM INTO ?').run(partial);
      chmodSync(partial, 0o600);
      renameDurably(partial, join(out, name));
    } finally {
      db.close();
      rmSync(partial, { force: true });
    }
  }
  console.log(`Copied ${files.join(' and ')} to ${out}. Check the copy with: npx signaldesk verify --data ${out}`);
}
