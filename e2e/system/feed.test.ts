import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished as cleanUp, test, vi } from 'vitest';
import { dataPath, hasData } from '../../lib/testing/data';
import { feedFiles, td } from '../../lib/testing/feed';
import { scratch, writeFiles } from '../../lib/testing/sites';
import { until } from '../../lib/testing/until';
import { signIn } from '../support/client';
import { broker, hasActiveMq } from '../support/peers';
import { addUser, freePort, PASSWORD, running, signaldesk } from '../support/processes';
import { relayTo } from '../support/relay';

const decode = (text) =>
  signaldesk(['decode', 'td', join(writeFiles(scratch(cleanUp), { 'td.json': text }), 'td.json'), '--json']);

describe('decode td', () => {
  test.skipIf(!hasData)('applies a batch from the real feed', () => {
    const { stdout, stderr, status } = decode(readFileSync(dataPath('describer/batch-2017-11-03.json')));
    expect([status, stderr]).toEqual([0, '32 messages applied, 0 skipped\n']);
    expect(JSON.parse(stdout)).toEqual({
      berths: {
        'XZ:ZP01': '1F97',
        'CL:0242': '1M97',
        'M3:0803': '1E72',
        'LB:0272': '2D40',
        'X2:0012': '2A38',
        'X2:X012': '2A38',
        'HU:0716': '1P37',
        'YK:0953': '1S16',
        'C2:2959': '2E32',
        'AD:0117': '2R38',
      },
    });
  });

  test('says which berths do not hold trains', () => {
    const { stdout } = decode(JSON.stringify([td('CC', 'AA', { to: 'CLCK', descr: '1342' })]));
    expect(JSON.parse(stdout)).toEqual({ berths: { 'AA:CLCK': '1342' }, notes: { 'AA:CLCK': 'clock' } });
  });

  test('takes an array a line, any four characters, and counts what it skips', () => {
    const lines = [
      [
        td('CC', 'AA', { to: '0001', descr: '****' }),
        td('CC', 'BB', { to: '0001', descr: '-LB-' }),
        td('CC', 'AA', { to: 'COUT', descr: '1A23' }),
      ],
      [
        td('CA', 'AA', { from: '0001', to: '*0 2', descr: 'Pl_2' }),
        td('CB', 'CC', { from: '0001', descr: '1A23' }),
        td('CA', 'AA', { from: 'STIN', to: 'STIN', descr: '1A23' }),
      ],
      [
        td('ZZ', 'AA'),
        td('CC', 'AA', { to: '1', descr: '1A23' }),
        td('SF', 'AA', { address: 'GG', data: '00' }),
        null,
        7,
        { CA_MSG: null },
      ],
    ];
    const { stdout, stderr, status } = decode(`${lines.map((line) => JSON.stringify(line)).join('\r\n')}\n[{"CA_M`);
    expect([status, JSON.parse(stdout), stderr]).toEqual([
      0,
      { berths: { 'AA:*0 2': 'Pl_2', 'BB:0001': '-LB-' }, notes: { 'BB:0001': 'text' } },
      '6 messages applied, 7 skipped\n',
    ]);
  });

  test.each(['', 'hello', '{"CA_MSG": {}}'])('refuses %j', (text) => {
    expect(decode(text)).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('neither a JSON array'),
    });
  });
});

test.skipIf(!hasData || !hasActiveMq())(
  'through ActiveMQ, a feed is watched, misses nothing while it is away, backs off, and stops on a wrong password',
  { timeout: 120_000 },
  async () => {
    const account = { user: 'kim@example.com', password: 'opensesame' };
    const port = await freePort();
    await broker(port, account, cleanUp);
    const relay = await relayTo(port, cleanUp);
    const site = writeFiles(scratch(cleanUp), feedFiles(`stomp: 127.0.0.1:${relay.port}, heartbeatMs: 500`));
    const data = join(site, 'data');
    addUser(data, 'pat', 'viewer');
    const serve = ['serve', site, '--port', '0', '--data', data];
    expect(signaldesk(serve)).toMatchObject({ status: 1, stderr: expect.stringContaining('set SIGNALDESK_TD_USER') });
    cleanUp(() => vi.unstubAllEnvs());
    async function watch(password) {
      vi.stubEnv('SIGNALDESK_TD_USER', account.user).stubEnv('SIGNALDESK_TD_PASSWORD', password);
      const server = await running(serve, cleanUp);
      const cookie = await signIn(server.url, 'pat', PASSWORD);
      const get = async (path) => (await fetch(`${server.url}/api/v1/${path}`, { headers: { cookie } })).json();
      const shown = async () =>
        (await get('trains')).map(({ id, description, doubt }) => `${id} ${description}${doubt ? '?' : ''}`);
      return {
        server,
        get,
        shows: (...berths) => expect.poll(shown).toEqual(berths),
        feed: async () => (await get('centre')).sources[0],
      };
    }
    const publisher = connect(port, '127.0.0.1');
    cleanUp(() => publisher.destroy());
    publisher.write(`CONNECT\nlogin:${account.user}\npasscode:${account.password}\n\n\0`);
    const publish = (body) =>
      publisher.write(
        `SEND\ndestination:/topic/TD_ALL_SIG_AREA\npersistent:true\n\n${typeof body === 'string' ? body : JSON.stringify(body)}\0`,
      );

    const { server, get, shows, feed } = await watch(account.password);
    await until(
      'the subscription',
      async () => (publish([td('CT', 'BM')]), (await get('describer/counts')).nr.received > 0),
    );
    publish('not JSON');
    publish(readFileSync(dataPath('describer/batch-2017-11-03.json'), 'utf8'));
    publish([td('CC', 'BM', { to: 'BH39', descr: '1A23' })]);
    await shows('BM:BH39 1A23');
    expect((await get('describer/counts')).nr.skipped).toBe(1);
    await until('our own heartbeats', () => /\0\n\n/.test(relay.sent));

    relay.state = 'silent';
    await shows('BM:BH39 1A23?');
    expect(await feed()).toMatchObject({ status: 'failed', reason: 'its heartbeats stopped' });
    relay.cut();
    publish([td('CA', 'BM', { from: 'BH39', to: 'BH79', descr: '1A23' })]);
    await until('two retries', () => relay.connections.length === 3);
    relay.state = 'open';
    await shows('BM:BH79 1A23');
    const [, first, second, third] = relay.connections;
    expect([second - first >= 1990, third - second >= 3990]).toEqual([true, true]);
    await server.stop('SIGTERM');

    const refused = await watch('wrong');
    await expect
      .poll(refused.feed)
      .toMatchObject({ reason: expect.stringContaining('refused its credentials, so it will not try again') });
    await refused.shows('BM:BH79 1A23?');
    const from = Date.now();
    await until('the time of a retry to pass', () => Date.now() - from > 1500);
    expect(relay.connections).toHaveLength(5);
    for (const file of ['journal.sqlite', 'journal.sqlite-wal'])
      expect(readFileSync(join(data, file), 'latin1')).not.toContain(account.password);
  },
);
