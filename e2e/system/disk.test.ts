import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, openSync, readdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished as cleanUp, test } from 'vitest';
import { Database } from '../../lib/journal/sqlite';
import { copySite, LOOP, ROOT, scratch } from '../../lib/testing/sites';
import { until } from '../../lib/testing/until';
import { clientOf, post, signIn } from '../support/client';
import { addUser, CLI, freePort, onFreePorts, PASSWORD, running, signaldesk, started } from '../support/processes';

const tracing = spawnSync('strace', ['-o', '/dev/null', 'true']).status === 0;
const strace = (file, calls) => [
  '-f',
  '--seccomp-bpf',
  '-y',
  '-s',
  '60',
  '-o',
  file,
  '-e',
  `trace=${calls}`,
  process.execPath,
  CLI,
];

test('a thread that dies between doing its work and answering is started again, and nothing is lost or doubled', async () => {
  const [data, orders] = [scratch(cleanUp), scratch(cleanUp)];
  const env = {
    ...process.env,
    DYING: orders,
    NODE_OPTIONS: `--require "${join(ROOT, 'e2e/support/dying-threads.cjs')}"`,
  };
  const server = await running(['demo', LOOP, '--port', '0', '--no-trains', '--data', data], cleanUp, { env });
  const doom = (thread) => writeFileSync(join(orders, thread), '');
  doom('accounts-worker');
  const client = await clientOf(server.url, await signIn(server.url, 'signaller'), cleanUp);
  doom('journal-worker');
  expect(await client.give('block.apply', 'MT')).toMatch(/^confirmed/);
  await until('the thread to die', () => !existsSync(join(orders, 'journal-worker')));
  doom('query-worker');
  expect(await client.get('log')).toEqual({ error: 'The server failed' });
  expect((await client.get('log?kind=protection&object=MT')).rows.map(({ text }) => text)).toEqual([
    'Holding block on',
    'Changing block to on',
    'Blocked by signaller: No reason given',
    'Holding block off, adopted from the indications',
  ]);
  await until('each death to be told', () => server.output.match(/Another thread takes its place/g)?.length === 3);
  expect(await server.stop('SIGTERM')).toBe(0);
  expect(signaldesk(['verify', '--data', data])).toMatchObject({ status: 0, stderr: '' });
});

test.skipIf(!tracing)(
  'the thread that serves the field touches no file, and a removal is synced before it is answered',
  async () => {
    const [site, data, trace] = [
      await onFreePorts(copySite(LOOP, cleanUp)),
      realpathSync(scratch(cleanUp)),
      join(scratch(cleanUp), 'trace'),
    ];
    addUser(data, 'sue', 'supervisor');
    const args = [...strace(trace, '%file,%desc'), 'serve', site, '--port', '0', '--data', data, '--log-json'];
    const server = await started('strace', ['-D', ...args], /is serving/, cleanUp);
    const cookie = await signIn(server.url, 'sue', PASSWORD);
    const statusOf = async (path) => {
      const response = await fetch(`${server.url}/${path}`, { headers: { cookie } });
      await response.arrayBuffer();
      return response.status;
    };
    expect(await Promise.all(['', 'api/v1/log', `api/v1/replay/export?from=0&to=${Date.now()}`].map(statusOf))).toEqual(
      [200, 200, 200],
    );
    await post(server.url, 'users', { name: 'lee', role: 'signaller', password: PASSWORD }, { cookie });
    expect((await post(server.url, 'users/lee/remove', {}, { cookie })).status).toBe(200);
    await statusOf('the-end');

    const all = await until('the trace', () => /^[^]*GET \/the-end/.exec(readFileSync(trace, 'utf8'))?.[0]);
    const between = (first, last) => all.slice(all.indexOf(first), all.indexOf(last)).split('\n').slice(1);
    const own = between('POST /api/v1/sign-in', 'GET /the-end').filter((line) =>
      line.startsWith(`${server.child.pid} `),
    );
    expect(own.length).toBeGreaterThan(10);
    expect(
      own.filter((line) => /\(\d+<\/(?!proc|dev|sys)|AT_FDCWD(<.*?>)?, "(?!\/proc|\/sys)|write\w*\([12]</.test(line)),
    ).toEqual([]);
    const removal = between('POST /api/v1/users/lee/remove', 'GET /the-end');
    const [synced, answered] = [/f(data)?sync\(\d+<.*accounts.sqlite-wal/, /HTTP\/1.1 200/].map((sign) =>
      removal.findIndex((line) => sign.test(line)),
    );
    expect([synced >= 0, synced < answered]).toEqual([true, true]);
  },
);

test.skipIf(!tracing)('every file that a command writes is synced, and so is each new name in a folder', () => {
  const folder = realpathSync(scratch(cleanUp));
  const at = (name) => join(folder, name);
  const sql = readFileSync(join(ROOT, 'lib/testing/format-2/journal.sql'), 'utf8');
  for (const args of [
    ['init', at('new/site')],
    ['user', 'add', 'pat', '--role', 'viewer', '--no-password', '--data', at('var/data')],
    ['backup', '--data', at('var/data'), '--out', at('copies/one')],
    ['export', '--data', at('var/data'), '--out', at('period.replay')],
  ]) {
    if (args[0] === 'backup') new Database(at('var/data/journal.sqlite')).exec(sql).close();
    const before = readdirSync(folder, { recursive: true }).map(at);
    const calls = 'openat,write,pwrite64,fsync,fdatasync,?mkdir,mkdirat,?rename,renameat,renameat2';
    expect(spawnSync('strace', ['-z', ...strace(at('trace'), calls), ...args]).status).toBe(0);
    const [changed, unsynced] = [new Set(), new Set()];
    for (const line of readFileSync(at('trace'), 'utf8').split('\n')) {
      const named = /(?:mkdir|rename).*"(.*)"/.exec(line) ?? /openat.*"(.*)".*O_CREAT/.exec(line);
      const path = named?.[1] ?? /write\w*\(\d+<(.*?)>/.exec(line)?.[1];
      // SQLite rebuilds its shared memory, and its logs hold nothing once it has closed.
      if (path?.startsWith(folder) && !/-(shm|wal|journal)$/.test(path) && !(named && before.includes(path)))
        for (const set of [changed, unsynced]) set.add(named ? dirname(path) : path);
      unsynced.delete(/sync\(\d+<(.*?)>/.exec(line)?.[1]);
    }
    expect([args[0], changed.size > 1, [...unsynced]]).toEqual([args[0], true, []]);
  }
});

test.skipIf(!existsSync('/dev/full'))('output that cannot be written stops nothing', async () => {
  const [port, full] = [await freePort(), openSync('/dev/full', 'w')];
  const args = [
    CLI,
    'serve',
    await onFreePorts(copySite(LOOP, cleanUp)),
    '--port',
    port,
    '--data',
    scratch(cleanUp),
    '--log-json',
  ];
  const child = spawn(process.execPath, args, { stdio: ['ignore', full, full] });
  const exited = once(child, 'exit');
  cleanUp(() => (child.kill('SIGKILL'), closeSync(full)));
  const tried = () =>
    post(`http://127.0.0.1:${port}`, 'sign-in', { user: 'nobody', password: 'wrong' }).catch(() => undefined);
  expect([(await until('the server', tried)).status, (await tried()).status]).toEqual([401, 401]);
  child.kill('SIGTERM');
  expect(await exited).toEqual([0, null]);
});
