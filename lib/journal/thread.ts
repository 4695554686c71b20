import type { Entry } from '../railway/journal/events';
import { systemClock, within } from '../util/time/clock';
import { Thread } from './calls';
import type { Disk } from './journal';
import type { JournalStore, Write } from './store';

/** The inspector shows an object's bits without its entries, rather than wait for a hung disk. */
const RECENT_MS = 5000;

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
    return within(systemClock, RECENT_MS, this.thread.call('recent', object, limit), []);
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
