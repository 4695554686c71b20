import { statSync } from 'node:fs';
import { openReadOnly } from '../../../journal/database';
import type { Memory } from '../../../railway/journal/memory';

/** After this long, the railway may well have been worked from another copy of the journal. */
const LONG_AWAY_MS = 3600_000;

/** Whether a journal's file was made after a server last started on it. A file system that keeps no such time gives 0. */
export function isCopy(path: string): boolean {
  const db = openReadOnly(path);
  try {
    const latest = db.prepare<[], number>("SELECT at FROM entries WHERE type = 'started' ORDER BY seq DESC LIMIT 1");
    return statSync(path).birthtimeMs > (latest.pluck().get() ?? Infinity);
  } finally {
    db.close();
  }
}

/** Why a journal may be older than the railway, if anything but the indications says so. */
export function doubtAbout({ memory, copy }: { memory: Memory; copy?: boolean }, nowMs: number): string | undefined {
  if (copy) return 'the journal is a copy';
  return nowMs - (memory.watched.get('at') ?? nowMs) > LONG_AWAY_MS
    ? 'the journal is more than an hour old'
    : undefined;
}
