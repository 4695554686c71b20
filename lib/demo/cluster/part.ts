import { spawn } from 'node:child_process';
import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';

/** One of the arrangement's programs. */
export class Part {
  child: ChildProcess | undefined;
  /** What it has printed since it was last started. */
  lines: string[] = [];
  frozen = false;
  cut: 'cut off' | 'isolated' | undefined;

  constructor(
    readonly command: string,
    readonly args: string[],
    readonly env: Record<string, string>,
    private readonly heard: (line: string) => void,
  ) {}

  get running(): boolean {
    return this.child?.exitCode === null && this.child.signalCode === null;
  }

  start(args = this.args): void {
    if (this.running) return;
    const child = spawn(this.command, args, { env: { ...process.env, ...this.env } });
    [this.child, this.lines, this.frozen] = [child, [], false];
    const { lines } = this;
    for (const input of [child.stdout, child.stderr])
      createInterface({ input }).on('line', (line) => (lines.push(line), this.heard(line)));
  }

  freeze(frozen: boolean): void {
    this.frozen = frozen && this.running;
    this.child?.kill(frozen ? 'SIGSTOP' : 'SIGCONT');
  }

  async stop(signal: NodeJS.Signals): Promise<void> {
    if (!this.child || !this.running) return;
    const closed = once(this.child, 'close');
    this.child.kill(signal);
    this.freeze(false);
    await closed;
  }
}
