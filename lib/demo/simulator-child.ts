import { fork } from 'node:child_process';
import type { ChildProcess } from 'node:child_process';
import { InputError } from '../util/errors';
import type { Call, Calls } from '../cli/demo-simulator';
import { SIMULATOR_PROCESS } from '../cli/paths';

/** The demo's end of the channel to its simulator process. */
export class SimulatorChild {
  private readonly child: ChildProcess = fork(SIMULATOR_PROCESS, {
    stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
    serialization: 'advanced',
  });
  private readonly waiting = new Map<number, { resolve(value: unknown): void; reject(error: Error): void }>();
  private nextId = 0;
  private stopping = false;

  constructor() {
    this.child.on('message', ({ id, value, refusal }: { id: number; value: unknown; refusal?: string }) => {
      if (refusal === undefined) this.waiting.get(id)?.resolve(value);
      else this.waiting.get(id)?.reject(new InputError(refusal));
      this.waiting.delete(id);
    });
    this.child.on('exit', () => {
      if (!this.stopping) console.error('The simulator has stopped. Start the demo again to bring it back.');
      for (const call of this.waiting.values()) call.reject(new Error('The simulator has stopped'));
    });
  }

  call<N extends keyof Calls>(name: N, ...args: Parameters<Calls[N]>): Promise<Awaited<ReturnType<Calls[N]>>> {
    const id = this.nextId++;
    return new Promise((resolve, reject) => {
      if (!this.child.connected) return reject(new Error('The simulator has stopped'));
      this.waiting.set(id, { resolve, reject });
      this.child.send({ id, name, args } satisfies Call, (error) => error && reject(error));
    });
  }

  stop(): void {
    this.stopping = true;
    this.child.kill('SIGKILL');
  }
}
