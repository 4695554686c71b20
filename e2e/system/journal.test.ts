import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { Database } from '../../lib/journal/sqlite';
import { JournalStore } from '../../lib/journal/store';
import { commandsFor, deskCommands } from '../../lib/railway/commands';
import { loadSite } from '../../lib/site/read/folder';
import { DEMO, ROOT, scratch } from '../../lib/testing/sites';
import { until } from '../../lib/testing/until';
import { clientOf, post, signIn } from '../support/client';
import { freePort, running, signaldesk } from '../support/processes';

test('a running journal is logged, backed up, verified, exported and replayed', async ({ onTestFinished }) => {
  const folder = scratch(onTestFinished);
  const [data, copy, period] = ['data', 'copy', 'period.replay'].map((name) => join(folder, name));
  const server = await running(['demo', '--port', '0', '--data', data, '--no-trains'], onTestFinished);
  const cookie = await signIn(server.url, 'signaller');
  const client = await clientOf(server.url, cookie, onTestFinished);
  await client.give('block.apply', 'P2', { reason: 'Broken rail' });

  const { stdout } = signaldesk([
    'log',
    '--data',
    data,
    '--object',
    'P2',
    '--kind',
    'protection',
    '--user',
    'signaller',
  ]);
  expect(parse(stdout, { bom: true, columns: true })).toMatchObject([
    { text: 'Blocked by signaller: Broken rail', time: expect.stringMatching(/\.\d{3}\+1[01]:00$/) },
  ]);
  const download = async (path) =>
    Buffer.from(await (await fetch(`${server.url}/api/v1/${path}`, { headers: { cookie } })).arrayBuffer());
  expect(String(await download('log.csv?object=P2&kind=protection&user=signaller'))).toBe(stdout);
  expect(signaldesk(['log', '--data', data, '--from', '20/12/2026'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('is no time in Australia/Sydney'),
  });

  expect(signaldesk(['backup', '--data', data, '--out', copy]).status).toBe(0);
  expect([
    signaldesk(['backup', '--data', data, '--out', copy]).status,
    statSync(join(copy, 'accounts.sqlite')).mode & 0o777,
  ]).toEqual([1, 0o600]);
  const seal = signaldesk(['verify', '--data', copy]).stdout.trim().split(' ').at(-1);
  expect(signaldesk(['verify', '--data', data, '--seal', seal])).toMatchObject({ status: 0 });
  const { seq } = new Database(join(copy, 'journal.sqlite'))
    .prepare("UPDATE entries SET event = replace(event, 'Broken', 'Sound') WHERE type = 'blocked' RETURNING seq")
    .get();
  expect(signaldesk(['verify', copy])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`Entry ${seq} has been altered`),
  });

  const { from, to } = await client.get('replay/extent');
  writeFileSync(join(folder, 'downloaded'), await download(`replay/export?from=${from}&to=${to}`));
  expect(signaldesk(['verify', join(folder, 'downloaded')]).status).toBe(0);
  expect(signaldesk(['export', '--data', data, '--out', period]).status).toBe(0);
  const before = readFileSync(period);
  const archive = await running(['replay', period, '--port', '0'], onTestFinished);
  const { objects } = await (await fetch(`${archive.url}/api/v1/replay/frame?at=${to}`)).json();
  expect(objects.find(({ id }) => id === 'P2').blocks).toMatchObject([{ reason: 'Broken rail' }]);
  expect([(await fetch(`${archive.url}/api/v1/live`)).status, readFileSync(period).equals(before)]).toEqual([
    404,
    true,
  ]);
  expect(signaldesk(['replay', join(ROOT, 'README.md')])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Cannot open'),
  });

  for (const [side, decoder] of [
    ['junction/B', ['genisys']],
    ['thornwick/A', ['modbus']],
    ['lineside/A', ['modbus', '--framing', 'rtu']],
  ]) {
    const lines = String(await download(`links/${side}/capture`));
    writeFileSync(join(folder, 'capture'), lines);
    expect(signaldesk(['decode', ...decoder, join(folder, 'capture')]), side).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/received +(F\d|unit 1, read)/),
    });
  }
});

test('a journal of format 1 is read without being changed, and is sealed when a server opens it', async ({
  onTestFinished,
}) => {
  const data = scratch(onTestFinished);
  const path = join(data, 'journal.sqlite');
  new Database(path).exec(readFileSync(join(ROOT, 'lib/testing/format-1/journal.sql'), 'utf8')).close();
  const before = readFileSync(path);
  const { stdout } = signaldesk(['log', '--data', data, '--user', 'pat']);
  expect([stdout, readFileSync(path).equals(before), signaldesk(['verify', path]).stderr]).toEqual([
    expect.stringContaining('Resleepering'),
    true,
    expect.stringContaining('has no seals'),
  ]);
  new JournalStore(path).close();
  expect([signaldesk(['verify', path]).status, signaldesk(['log', '--data', data, '--user', 'pat']).stdout]).toEqual([
    0,
    stdout,
  ]);
});

test('on the second listener even a supervisor changes nothing, and a viewer who stops reading is dropped alone', async ({
  onTestFinished,
}) => {
  const port = await freePort();
  const server = await running(['demo', '--port', '0', '--viewer-port', String(port), '--no-trains'], onTestFinished);
  const url = `http://127.0.0.1:${port}`;
  const [own, cookie] = [await signIn(server.url, 'supervisor'), await signIn(url, 'supervisor')];
  await post(url, 'sign-out', {}, { cookie: own });
  expect([
    (await fetch(`${server.url}/api/v1/objects`, { headers: { cookie } })).status,
    (await fetch(`${url}/metrics`)).status,
  ]).toEqual([401, 404]);
  const [desk, viewer] = [await clientOf(server.url, own, onTestFinished), await clientOf(url, cookie, onTestFinished)];
  await desk.simulate({ action: 'fail', fault: 'miscount', target: 'DL' });
  const alarm = await until('the alarm', async () => (await viewer.get('alarms'))[0]);
  const commands = new Map(loadSite(DEMO).objects.flatMap((def) => commandsFor(def).map(({ name }) => [name, def.id])));
  for (const name of deskCommands().keys()) commands.set(name, 'AJ');
  for (const name of ['acknowledge', 'shelve', 'outOfService', 'restore']) commands.set(`alarm.${name}`, alarm.id);
  for (const [name, target] of commands)
    expect(await viewer.give(name, target, { reason: 'x', minutes: 1 })).toMatch(/^refused: The viewer role/);
  expect((await post(url, 'simulation', { action: 'restart' }, { cookie })).status).toBe(403);
  for (const path of ['log', 'log.csv', 'replay/export', 'traces', 'trends', 'links/history', 'links/branch/A/capture'])
    expect(await viewer.get(path)).toEqual({ error: 'The viewer role cannot read that' });
  expect([
    (await viewer.get('session')).user.role,
    await desk.get('alarms'),
    (await viewer.get('replay/frame?seq=5')).seq,
  ]).toEqual(['viewer', [alarm], 5]);
  expect((await desk.get('log?kind=command')).rows.filter(({ text }) => !text.includes('refused at the desk'))).toEqual(
    [],
  );

  // Each malformed message is answered, which fills the socket that this viewer no longer reads.
  viewer.socket.pause();
  const clients = async () => /^signaldesk_clients (\d+)/m.exec(await (await fetch(`${server.url}/metrics`)).text())[1];
  await until('the viewer to be dropped', async () => {
    for (let left = 5000; left > 0; left--) viewer.socket.send('{}', () => undefined);
    return (await clients()) === '1';
  });
  expect(await desk.give('route.set', '1-5')).toMatch(/^confirmed/);
});
