import { Thread } from './calls';
import type { Queries } from './queries';

const SCRIPT = './query-worker.js';

/** Queries, on a thread that is started when first needed. */
export class History {
  private readonly thread: Thread<Queries>;
  private exporting: Promise<unknown> = Promise.resolve();

  constructor(private readonly path: string) {
    this.thread = new Thread(SCRIPT, path);
  }

  ask<K extends keyof Queries>(name: K, ...args: Parameters<Queries[K]>): Promise<ReturnType<Queries[K]>> {
    return this.thread.call(name, ...args);
  }

  /** An export can be long, so it has a thread to itself, one at a time. */
  exportPeriod(...args: Parameters<Queries['exportPeriod']>): Promise<number> {
    const done = this.exporting.then(() => {
      const thread = new Thread<Queries>(SCRIPT, this.path);
      return thread.call('exportPeriod', ...args).finally(() => thread.stop());
    });
    this.exporting = done.catch(() => undefined);
    return done;
  }

  async close(): Promise<void> {
    await this.thread.stop();
  }
}
