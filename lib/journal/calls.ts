/** Calls on an object that lives on a worker thread. */
import { parentPort, Worker, workerData } from 'node:worker_threads';
import { InputError, messageOf } from '../util/errors';
import { BUSY, checkNotStopping, STOPPING, watchFlags } from './stop-flag';

interface Reply {
  id: number;
  result?: unknown;
  error?: string;
  input?: boolean;
}

interface Start {
  path: string;
  flags: Int32Array;
}

type Methods<T> = { [K in keyof T]: (...args: never[]) => unknown };

/** A hung disk answers no calls, and each that waits holds memory. */
const MAX_WAITING = 1000;
const EXIT_MS = 10_000;

/** The thread ended during a call, which may or may not have taken effect. */
export class ThreadDied extends Error {}

/** The flags of every worker that is running. `process.exit` terminates workers, so they must first be idle. */
const running = new Set<Int32Array>();
process.on('exit', () => {
  for (const flags of running) Atomics.store(flags, STOPPING, 1);
  for (const flags of running) Atomics.wait(flags, BUSY, 1, EXIT_MS);
});

/** A worker that dies is started again by the next call. */
export class Thread<T extends Methods<T>> {
  private current: { worker: Worker; flags: Int32Array; ended: Promise<void> } | undefined;
  private readonly waiting = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
  private nextId = 0;
  private stopped = false;

  /** With `repeat`, a call that its worker did not live to answer is made once more, so each must be safe to do twice. */
  constructor(
    private readonly script: string | URL,
    private readonly path: string,
    private readonly options: { repeat?: boolean } = {},
  ) {}

  call<K extends keyof T>(name: K, ...args: Parameters<T[K]>): Promise<ReturnType<T[K]>> {
    return this.send(name, args).catch((error: unknown) => {
      if (error instanceof ThreadDied && this.options.repeat) return this.send(name, args);
      throw error;
    }) as Promise<ReturnType<T[K]>>;
  }

  /** Starts the worker ahead of the first call. */
  start(): Worker {
    if (this.current) return this.current.worker;
    const flags = new Int32Array(new SharedArrayBuffer(8));
    flags[BUSY] = 1;
    const start: Start = { path: this.path, flags };
    const worker = new Worker(new URL(this.script, import.meta.url), {
      workerData: start,
      // By default each thread's young heap grows to 48 MB.
      resourceLimits: { maxYoungGenerationSizeMb: 6 },
    });
    running.add(flags);
    let failure: string | undefined;
    worker.on('message', ({ id, result, error, input }: Reply) => {
      const caller = this.waiting.get(id);
      this.waiting.delete(id);
      if (error === undefined) caller?.resolve(result);
      else caller?.reject(input ? new InputError(error) : new Error(error));
    });
    worker.on('error', (error) => (failure = messageOf(error)));
    const ended = new Promise<void>((resolve) =>
      worker.on('exit', () => {
        running.delete(flags);
        this.current = undefined;
        const why = `its thread stopped${failure ? `: ${failure}` : ''}`;
        if (!this.stopped) console.error(`warning: ${this.path}: ${why}. Another thread takes its place.`);
        for (const caller of this.waiting.values()) caller.reject(new ThreadDied(why));
        this.waiting.clear();
        resolve();
      }),
    );
    this.current = { worker, flags, ended };
    return worker;
  }

  /** A call that is under way fails at its next statement or row. */
  async stop(): Promise<void> {
    this.stopped = true;
    if (!this.current) return;
    Atomics.store(this.current.flags, STOPPING, 1);
    this.current.worker.postMessage(undefined);
    await this.current.ended;
  }

  private send(name: keyof T, args: unknown[]): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.stopped) throw new Error('the server is stopping');
      if (this.waiting.size >= MAX_WAITING) throw new Error('the disk is not answering');
      const id = this.nextId++;
      this.start().postMessage({ id, name, args });
      this.waiting.set(id, { resolve, reject });
    });
  }
}

/** On the worker's side. If `open` fails, the call fails, and the next one tries it again. */
export function answerCalls<T extends Methods<T>>(open: (path: string) => T): void {
  const { path, flags } = workerData as Start;
  watchFlags(flags);
  const idle = (): void => {
    Atomics.store(flags, BUSY, 0);
    Atomics.notify(flags, BUSY);
  };
  let target: T | undefined;
  parentPort?.on('message', (call?: { id: number; name: keyof T; args: never[] }) => {
    if (!call) return parentPort?.close();
    const { id, name, args } = call;
    Atomics.store(flags, BUSY, 1);
    try {
      checkNotStopping();
      target ??= open(path);
      parentPort?.postMessage({ id, result: target[name](...args) } satisfies Reply);
    } catch (error) {
      parentPort?.postMessage({ id, error: messageOf(error), input: error instanceof InputError } satisfies Reply);
    } finally {
      idle();
    }
  });
  idle();
}
