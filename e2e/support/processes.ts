import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { freePortsFrom, moveToFreePorts } from '../../lib/demo/cluster/ports';
import { ROOT } from '../../lib/testing/sites';
import { until } from '../../lib/testing/until';

export const CLI = join(ROOT, 'dist/cli.js');

export const signaldesk = (args, options = {}) =>
  spawnSync(process.execPath, [CLI, ...args], { encoding: 'utf8', maxBuffer: 2 ** 26, ...options });

/** Starts a program that is killed when `cleanUp`'s callbacks run, and waits for it to print `ready`. */
export async function started(command, args, ready, cleanUp, { limitMs, ...options } = {}) {
  const child = spawn(command, args, options);
  const exited = once(child, 'exit');
  const it = {
    child,
    output: '',
    async stop(signal = 'SIGKILL') {
      child.kill(signal);
      return (await exited)[0];
    },
    /** Types a line at the simulator, and returns its answer. */
    async tell(line) {
      const from = it.output.length;
      child.stdin.write(`${line}\n`);
      return until(line, () => it.output.slice(from).trim());
    },
  };
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (it.output += text));
  cleanUp(async () => {
    child.kill('SIGCONT');
    await it.stop('SIGTERM');
  });
  await until(
    `${args.join(' ')} to start`,
    () => {
      if (child.exitCode !== null) throw new Error(it.output);
      return ready.test(it.output);
    },
    limitMs,
  );
  it.url = /https?:[^\s"]+/.exec(it.output)?.[0];
  return it;
}

export const running = (args, cleanUp, options) =>
  started(process.execPath, [CLI, ...args], /https?:\S+\n|Simulating.*\n/, cleanUp, options);

export const freePort = freePortsFrom(20_000 + (process.pid % 100) * 100);

export const onFreePorts = (folder) => moveToFreePorts(folder, freePort).then(() => folder);

export const PASSWORD = 'correct horse';

export function addUser(data, name, role) {
  const { status, stderr } = signaldesk(['user', 'add', name, '--role', role, '--data', data], {
    input: `${PASSWORD}\n`,
  });
  if (status !== 0) throw new Error(stderr);
}
