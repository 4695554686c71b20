/** Calls on an object that lives on a worker thread. */
import { parentPort, Worker } from 'node:worker_threads';
import { InputError, messageOf } from '../errors';

interface Reply {
  id: number;
  result?: unknown;
  error?: string;
  input?: boolean;
}

type Methods<T> = { [K in keyof T]: (...args: never[]) => unknown };

export class Thread<T extends Methods<T>> {
  private readonly worker: Worker;
  private readonly waiting = new Map<number, (reply: Omit<Reply, 'id'>) => void>();
  private nextId = 0;
  dead: string | undefined;

  constructor(script: string, path: string) {
    this.worker = new Worker(new URL(script, import.meta.url), { workerData: path });
    this.worker.on('message', (reply: Reply) => this.waiting.get(reply.id)?.(reply));
    this.worker.on('error', ({ message }: Error) => {
      this.dead = message;
      for (const answer of this.waiting.values()) answer({ error: message });
    });
  }

  call<K extends keyof T>(name: K, ...args: Parameters<T[K]>): Promise<ReturnType<T[K]>> {
    if (this.dead) return Promise.reject(new Error(this.dead));
    const id = this.nextId++;
    return new Promise((resolve, reject) => {
      this.waiting.set(id, ({ result, error, input }) => {
        this.waiting.delete(id);
        if (error === undefined) resolve(result as ReturnType<T[K]>);
        else reject(input ? new InputError(error) : new Error(error));
      });
      this.worker.postMessage({ id, name, args });
    });
  }

  async stop(): Promise<void> {
    await this.worker.terminate();
  }
}

/** On the worker's side. */
export function answerCalls<T extends Methods<T>>(target: T): void {
  parentPort?.on('message', ({ id, name, args }: { id: number; name: keyof T; args: never[] }) => {
    try {
      parentPort?.postMessage({ id, result: target[name](...args) } satisfies Reply);
    } catch (error) {
      parentPort?.postMessage({ id, error: messageOf(error), input: error instanceof InputError } satisfies Reply);
    }
  });
}
