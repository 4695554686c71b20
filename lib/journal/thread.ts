import type { Entry } from '../railway/events';
import { Thread } from './calls';
import type { Disk } from './journal';
import type { JournalStore, Write } from './store';

/** The journal's file, reached through its worker thread. */
export class JournalThread implements Disk {
  readonly thread: Thread<Pick<JournalStore, keyof JournalStore>>;

  constructor(path: string) {
    this.thread = new Thread('./journal-worker.js', path, { repeat: true });
    this.thread.start();
  }

  write(write: Write): Promise<void> {
    return this.thread.call('write', write);
  }

  recent(object: string, limit: number): Promise<Entry[]> {
    return this.thread.call('recent', object, limit);
  }

  exercises(limit: number): Promise<Entry[][]> {
    return this.thread.call('exercises', limit);
  }

  prune(beforeMs: number): Promise<number | undefined> {
    return this.thread.call('prune', beforeMs);
  }

  async close(): Promise<void> {
    await this.thread.call('close').catch(() => undefined);
    await this.thread.stop();
  }
}
