import { statSync } from 'node:fs';
import type { Memory } from '../../railway/memory';

/** After this long, the railway may well have been worked from another copy of the journal. */
const LONG_AWAY_MS = 3600_000;

/** Whether a journal's file was made after a server last started on it. A file system that keeps no such time gives 0. */
export function isCopy({ db }: JournalStore, path: string): boolean {
  const started = db.prepare("SELECT at FROM entries WHERE type = 'started' ORDER BY seq DESC LIMIT 1").get();
  return statSync(path).birthtimeMs > ((started as { at: number } | undefined)?.at ?? Infinity);
}

/** Why a journal may be older than the railway, if anything but the indications says so. */
export function doubtAbout({ memory, copy }: { memory: Memory; copy?: boolean }, nowMs: number): string | undefined {
  if (copy) return 'the journal is a copy';
  return nowMs - (memory.watched.get('at') ?? nowMs) > LONG_AWAY_MS
    ? 'the journal is more than an hour old'
    : undefined;
}
