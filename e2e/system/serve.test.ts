import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished as cleanUp, test } from 'vitest';
import WebSocket from 'ws';
import { FrameDecoder } from '../../lib/field/protocols/genisys/decoder';
import { Header } from '../../lib/field/protocols/genisys/frame';
import { Database } from '../../lib/journal/sqlite';
import { loadSite } from '../../lib/site/read/folder';
import { copySite, DEMO, editFile, LOOP, scratch } from '../../lib/testing/sites';
import { until } from '../../lib/testing/until';
import { clientOf, post, signIn } from '../support/client';
import { hasSocat } from '../support/peers';
import { addUser, onFreePorts, PASSWORD, running, signaldesk, started } from '../support/processes';

async function railway(from) {
  const site = await onFreePorts(copySite(from, cleanUp));
  const data = scratch(cleanUp);
  addUser(data, 'pat', 'signaller');
  const serve = async (folder = site) => {
    const server = await running(['serve', folder, '--port', '0', '--data', data], cleanUp);
    const cookie = await signIn(server.url, 'pat', PASSWORD);
    return { server, cookie, client: await clientOf(server.url, cookie, cleanUp) };
  };
  return { site, data, serve, simulate: (...more) => running(['simulate', site, '--no-trains', ...more], cleanUp) };
}

/** A copy of the site whose links pass through taps, which note every control byte that changes on the wire. */
async function tapped(site) {
  const copy = await onFreePorts(copySite(site, cleanUp));
  const real = loadSite(site).links;
  const tap = { site: copy, changes: [], written: new Set() };
  const sides = (links) =>
    links.flatMap((link) =>
      [link.address, link.standby].flatMap((address, side) =>
        address ? { ...link, id: `${link.id} ${side}`, address } : [],
      ),
    );
  for (const [index, { id, address, genisys, modbus }] of sides(loadSite(copy).links).entries()) {
    const held = new Map();
    const note = (key, value) => {
      if (held.get(key) !== value) tap.changes.push(key);
      held.set(key, value);
      tap.written.add(key);
    };
    const server = createServer((near) => {
      const far = connect(sides(real)[index].address.port, '127.0.0.1');
      const decoder = new FrameDecoder(genisys.dialect);
      near.on('data', (bytes) => {
        if (modbus?.framing === 'tcp' && bytes[7] === 16) {
          for (const [at, value] of bytes.subarray(13).entries())
            note(`${id} ${bytes.readUInt16BE(8) * 2 + at}`, value);
        }
        for (const { frame } of modbus
          ? []
          : decoder.push(bytes).filter((each) => each.frame?.header === Header.controls)) {
          for (const [byte, value] of frame.pairs) note(`${id} ${frame.station} ${byte}`, value);
        }
      });
      for (const [from, to] of [
        [near, far],
        [far, near],
      ])
        from
          .setNoDelay()
          .on('error', () => undefined)
          .on('close', () => to.destroy())
          .pipe(to);
    }).listen(address.port, '127.0.0.1');
    await once(server, 'listening');
    cleanUp(() => void server.close());
  }
  return tap;
}

test("a simulator that goes silent with its socket open is lost within 3 s on the demo's settings, and comes back fresh", async () => {
  const { simulate, serve } = await railway(DEMO);
  const simulator = await simulate();
  const { client } = await serve();
  expect(client.lost()).toEqual([]);

  const frozenAt = Date.now();
  simulator.child.kill('SIGSTOP');
  await until('integrity to be lost', () => client.lost().length === client.objects.size);
  expect(client.messages.findLast(({ objects }) => objects?.length).at - frozenAt).toBeLessThan(3000);
  expect(await client.give('route.set', '1-5')).toMatch(/^refused: Integrity is lost/);

  simulator.child.kill('SIGCONT');
  await until('recovery', () => client.lost().length === 0);

  // A frozen process cannot change its railway, so the second silence is one in which a train arrives unseen.
  await simulator.tell('fail silent junction');
  await until('integrity to be lost again', () => client.lost().includes('P3'));
  const from = client.messages.length;
  await simulator.tell('fail occupied P3');
  await simulator.tell('restore silent junction');
  await until('recovery', () => client.lost().length === 0);
  const shown = client.messages
    .slice(from)
    .flatMap(({ objects = [] }) => objects.filter(({ id, state }) => id === 'P3' && state));
  expect(shown[0].state.occupied).toBe(true);
  expect(client.state('1-5').set).toBe(false);
  expect(await client.give('route.set', '1-5')).toMatch(/^confirmed/);
});

test('killing the server with a block, a sweep and keyed points in place, and restarting it, changes nothing in the interlocking', async () => {
  const { site, simulate, serve } = await railway(DEMO);
  await simulate();
  const tap = await tapped(site);
  const first = await serve(tap.site);
  for (const command of [
    ['block.apply', 'P1'],
    ['block.apply', '5'],
    ['sweep.apply', 'BB-AC'],
    ['points.reverse', '201'],
  ]) {
    expect(await first.client.give(...command, { reason: 'Tamping' })).toMatch(/^confirmed/);
  }
  const before = await first.client.get('objects');
  await first.server.stop('SIGKILL');
  const wholeImage = tap.written.size;
  Object.assign(tap, { changes: [], written: new Set() });

  const { server, client } = await serve(tap.site);
  await until('every control byte to be written again', () => tap.written.size === wholeImage);
  expect(wholeImage).toBeGreaterThan(30);
  expect(tap.changes).toEqual([]);
  expect(await client.get('objects')).toEqual(before);
  expect((await fetch(`${server.url}/api/v1/alarms`, { headers: { cookie: first.cookie } })).status).toBe(200);
});

test.skipIf(!hasSocat()).each(['standard', 'raw-crc'])(
  'a serial link in the %s dialect is worked, unplugged and plugged in again',
  async (dialect) => {
    const { site, simulate, serve } = await railway(LOOP);
    const [near, far] = ['near', 'far'].map((name) => join(site, name));
    editFile(join(site, 'site.yaml'), [
      /tcp: [\d.:]+/,
      `serial: ${near}, baud: 19200, checkback: true, dialect: ${dialect}`,
    ]);
    const plugIn = () =>
      started(
        'socat',
        ['-d', '-d', `pty,raw,echo=0,link=${near}`, `pty,raw,echo=0,link=${far}`],
        /starting data transfer/,
        cleanUp,
      );
    const cable = await plugIn();
    const simulator = await simulate('--serial', `main=${far}`);
    const { client } = await serve();
    await simulator.tell('fail miscount WT');
    await until('the failure', () => client.state('WT-AC')?.resetAvailable);
    for (const command of [
      ['sweep.apply', 'WT-AC'],
      ['reset.prepare', 'WT-AC'],
      ['route.set', '1-3'],
    ]) {
      expect(await client.give(...command)).toMatch(/^confirmed/);
    }
    await cable.stop('SIGTERM');
    await until('integrity to be lost', () => client.lost().length === client.objects.size);
    await plugIn();
    await until('recovery', () => client.lost().length === 0);
    expect(await client.give('route.cancel', '1-3')).toMatch(/^confirmed/);
  },
);

describe('the server checks everything', () => {
  test('nothing of the railway is given without signing in, to another site, or after signing out', async () => {
    const { server, cookie, client } = await (await railway(LOOP)).serve();
    const status = async (path, headers) => (await fetch(`${server.url}${path}`, { headers })).status;
    const upgrade = async (headers) =>
      (await once(new WebSocket(`${server.url.replace('http', 'ws')}/api/v1/live`, { headers }), 'error'))[0].message;
    for (const path of ['objects', 'alarms', 'site', 'objects/1/detail'])
      expect(await status(`/api/v1/${path}`)).toBe(401);
    expect((await post(server.url, 'sign-in', { user: 'pat', password: 'wrong' })).status).toBe(401);
    expect((await post(server.url, 'sign-in', { user: 'signaller' })).status).toBe(401);
    expect((await post(server.url, 'simulation', {}, { cookie })).status).toBe(404);
    expect(await upgrade({})).toContain('401');
    expect(await upgrade({ cookie, origin: 'http://elsewhere.example' })).toContain('403');
    const [renamed] = await once(
      get(`${server.url}/api/v1/objects`, { headers: { cookie, host: 'elsewhere.example' } }),
      'response',
    );
    expect(renamed.resume().statusCode).toBe(403);
    expect(await status('/healthz')).toBe(200);
    expect(await (await fetch(`${server.url}/metrics`)).text()).toContain(
      'signaldesk_station_up{link="main",station="1"} 0',
    );

    const closed = once(client.socket, 'close');
    await post(server.url, 'sign-out', {}, { cookie });
    expect((await closed)[0]).toBe(4401);
    expect(await status('/api/v1/objects', { cookie })).toBe(401);
  });

  test('a command that was held up or is malformed is refused, and the connection lives on', async () => {
    const { client } = await (await railway(LOOP)).serve();
    const [{ at }] = client.messages;
    await until('three seconds of heartbeats', () => client.messages.at(-1).at - at > 3200);
    expect(await client.give('block.apply', '1', { seenAt: at })).toMatch(/^refused: The command was held up/);
    expect(await client.give('block.apply', '1', { seenAt: at + 60_000 })).toMatch(/^refused: The command was held up/);
    expect(await client.give('block.apply', '1', { seenAt: undefined })).toMatch(
      /^refused: The command is malformed \(seenAt/,
    );
    for (const junk of ['{', 'null', '[]']) client.socket.send(junk);
    expect(await client.give('block.apply', '1')).toMatch(/^confirmed/);
    expect(client.messages.filter(({ type }) => type === 'error')).toHaveLength(3);
  });
});

test('a server that cannot safely start says why, and leaves the files alone', async () => {
  const { site, data, serve } = await railway(LOOP);
  const attempt = (...args) => {
    const { status, stderr } = signaldesk(args, { timeout: 30_000 });
    return `${status} ${stderr}`;
  };
  const { server } = await serve();
  expect(attempt('serve', site, '--port', '0', '--data', data)).toMatch(/^1 Another server is using/);
  expect(attempt('serve', site, '--port', new URL(server.url).port, '--data', scratch(cleanUp))).toMatch(
    /^1 Port \d+ is in use/,
  );
  expect(attempt('serve', site, '--host', '0.0.0.0', '--data', data)).toMatch(/^1 .*--behind-proxy/);
  expect(await server.stop('SIGTERM')).toBe(0);
  expect(attempt('demo', site, '--port', '0', '--data', data)).toMatch(/^1 .*a data folder of its own/);

  const journal = join(data, 'journal.sqlite');
  writeFileSync(journal, 'This is not a database. '.repeat(20));
  expect(attempt('serve', site, '--port', '0', '--data', data)).toMatch(/^1 Cannot open .*journal.sqlite/);
  expect(readFileSync(journal, 'utf8')).toBe('This is not a database. '.repeat(20));
});

test('behind a proxy, the forwarded name, scheme and address are the ones that count', async () => {
  const { site, data } = await railway(LOOP);
  const { url } = await running(['serve', site, '--port', '0', '--data', data, '--behind-proxy'], cleanUp);
  const forwarded = {
    'x-forwarded-host': 'desk.example',
    'x-forwarded-proto': 'https',
    'x-forwarded-for': '192.0.2.7',
  };
  const attempt = (origin) => post(url, 'sign-in', { user: 'pat', password: PASSWORD }, { ...forwarded, origin });
  expect((await attempt('https://elsewhere.example')).status).toBe(403);
  expect((await attempt('https://desk.example')).headers.getSetCookie()[0]).toMatch(
    /HttpOnly; Secure; SameSite=Strict/,
  );
  const journal = new Database(join(data, 'journal.sqlite'), { readonly: true });
  cleanUp(() => void journal.close());
  const signIns = journal.prepare("SELECT event FROM entries WHERE type = 'signIn'").pluck();
  expect(JSON.parse(await until('the entry', () => signIns.get())).from).toBe('192.0.2.7');
});
