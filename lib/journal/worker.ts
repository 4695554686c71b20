/** The thread that waits on the disk, so that polls and pulses never do. */
import { parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '../errors';
import { JournalStore } from './store';
import type { Write } from './store';

export type Job = { write: Write } | { recent: string; limit: number } | { exercises: number } | { close: true };
export interface Reply {
  id: number;
  result?: unknown;
  error?: string;
}

const store = new JournalStore(workerData as string);

function run(job: Job): unknown {
  if ('write' in job) return store.write(job.write);
  if ('exercises' in job) return store.exercises(job.exercises);
  return 'recent' in job ? store.recent(job.recent, job.limit) : store.close();
}

parentPort?.on('message', ({ id, job }: { id: number; job: Job }) => {
  try {
    parentPort?.postMessage({ id, result: run(job) } satisfies Reply);
  } catch (error) {
    parentPort?.postMessage({ id, error: messageOf(error) } satisfies Reply);
  }
});
