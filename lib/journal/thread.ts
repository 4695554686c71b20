import { Worker } from 'node:worker_threads';
import type { Entry } from '../railway/events';
import type { Disk } from './journal';
import type { Write } from './store';
import type { Job, Reply } from './worker';

/** The journal's file, reached through its worker thread. */
export class JournalThread implements Disk {
  private readonly worker: Worker;
  private readonly waiting = new Map<number, (reply: Omit<Reply, 'id'>) => void>();
  private nextId = 0;
  private dead: string | undefined;

  constructor(path: string) {
    this.worker = new Worker(new URL('./journal-worker.js', import.meta.url), { workerData: path });
    this.worker.on('message', (reply: Reply) => this.waiting.get(reply.id)?.(reply));
    this.worker.on('error', ({ message }: Error) => {
      this.dead = message;
      for (const answer of this.waiting.values()) answer({ error: message });
    });
  }

  async write(write: Write): Promise<void> {
    await this.run({ write });
  }

  async recent(object: string, limit: number): Promise<Entry[]> {
    return (await this.run({ recent: object, limit })) as Entry[];
  }

  async exercises(limit: number): Promise<Entry[][]> {
    return (await this.run({ exercises: limit })) as Entry[][];
  }

  async close(): Promise<void> {
    await this.run({ close: true }).catch(() => undefined);
    await this.worker.terminate();
  }

  private run(job: Job): Promise<unknown> {
    if (this.dead) return Promise.reject(new Error(this.dead));
    const id = this.nextId++;
    return new Promise((resolve, reject) => {
      this.waiting.set(id, ({ result, error }) => {
        this.waiting.delete(id);
        if (error === undefined) resolve(result);
        else reject(new Error(error));
      });
      this.worker.postMessage({ id, job });
    });
  }
}
