import { randomBytes, randomInt } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { InputError } from '../util/errors';

import { pause, systemClock as clock } from '../util/time/clock';
import { Arrangement, NODES, SERVERS } from '../demo/cluster';
import { freePortsFrom } from '../demo/cluster/ports';
import { CLI, DEMO_SITE } from './paths';
import { stopOnSignal } from './shutdown';

const ROLES = ['signaller', 'supervisor', 'maintainer', 'viewer'] as const;
const HELP = `Type kill, stop, freeze, cut or mend, and one of ${[...SERVERS, ...NODES].join(', ')}. "isolate" cuts a node off from the other nodes alone. "status" lists them, and "sim ..." talks to the simulator.`;

async function obey([verb = '', ...words]: string[], it: Arrangement): Promise<string | undefined> {
  const [name = ''] = words;
  if (verb === 'sim') return void it.part('simulator').child?.stdin?.write(`${words.join(' ') || 'help'}\n`);
  if (verb === 'status')
    return [...it.parts]
      .map(
        ([each, { running, frozen, cut }]) =>
          `${each.padEnd(10)} ${!running ? 'stopped' : frozen ? 'frozen' : 'running'}${cut ? `, ${cut}` : ''} ${it.urls.get(each) ?? ''}${it.nodeOf(each) && SERVERS.includes(each) ? `, through ${it.nodeOf(each)}` : ''}`,
      )
      .join('\n');
  const actions = new Map<string, () => unknown>([
    ['kill', () => it.part(name).stop('SIGKILL')],
    ['stop', () => it.part(name).stop('SIGTERM')],
    ['freeze', () => it.part(name).freeze(true)],
    ['cut', () => it.setCut(name, 'cut off')],
    ['isolate', () => it.setCut(name, 'isolated')],
    ['mend', () => it.mend(name)],
  ]);
  const action = actions.get(verb);
  if (!action) return HELP;
  const names = verb === 'isolate' ? NODES : [...SERVERS, ...NODES];
  if (words.length !== 1 || !names.includes(name)) return `"${verb}" takes one of ${names.join(', ')}`;
  await action();
  return `Done: ${verb} ${name}`;
}

export async function demoCluster({ port }: { port: number }): Promise<void> {
  const [folder, password] = [mkdtempSync(join(tmpdir(), 'signaldesk-cluster-')), randomBytes(4).toString('hex')];
  let ready = false;
  const it = new Arrangement({
    folder,
    site: DEMO_SITE,
    cli: CLI,
    users: ROLES.map((role) => ({ name: role, role })),
    password,
    port,
    freePort: freePortsFrom(randomInt(11_000, 19_000)),
    heard: (part, line) => void (ready && !NODES.includes(part) && console.log(`${part}: ${line}`)),
  });
  process.on('exit', () => {
    for (const { child } of it.parts.values()) child?.kill('SIGKILL');
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  });
  stopOnSignal(() => it.stop());
  await it.prepare();
  const start = async (name: string, words: RegExp): Promise<void> => {
    const part = it.part(name);
    part.start();
    while (!part.lines.some((line) => words.test(line))) {
      await pause(clock, 100);
      if (!part.running) throw new InputError(`${name} could not start:\n${part.lines.join('\n')}`);
    }
  };
  console.log('Starting. NATS takes a few seconds to choose its leaders.');
  await Promise.all([start('simulator', /^Simulating/), ...NODES.map((name) => start(name, /Server is ready/))]);
  await start('a', /active server/);
  await Promise.all([start('b', /^Standing by/), start('v', /as a viewer server/)]);
  ready = true;
  console.log(
    [
      `Server a is active at ${it.urls.get('a')}, b stands by at ${it.urls.get('b')}, and v serves viewers at ${it.urls.get('v')}`,
      `Sign in as ${ROLES.join(', ')} with the password ${password}. Press c to take an area. Its files are in ${folder}`,
      HELP,
    ].join('\n'),
  );
  for await (const line of createInterface({ input: process.stdin, terminal: false })) {
    const answer = line.trim() && (await obey(line.trim().split(/\s+/), it));
    if (answer) console.log(answer);
  }
}
