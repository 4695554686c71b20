import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished as cleanUp, test } from 'vitest';
import { fringeFiles } from '../../lib/testing/fringe';
import { copySite, DEMO, edited, editFile, scratch, writeFiles } from '../../lib/testing/sites';
import { until } from '../../lib/testing/until';
import { clientOf, post, signIn } from '../support/client';
import { hasSocat, serialPair } from '../support/peers';
import { addUser, freePort, onFreePorts, PASSWORD, running, signaldesk } from '../support/processes';
import { relayTo } from '../support/relay';

async function serve(side, link) {
  const files = fringeFiles(side, link, 'silenceMs: 1500, initialise: CY');
  files['site.yaml'] = edited(
    files['site.yaml'],
    ['10001', String(await freePort())],
    ['FAR: {}', 'FAR: {}, M1: { line: Down, fromM: 0, toM: 100 }'],
  );
  const site = writeFiles(scratch(cleanUp), files);
  const data = join(site, 'data');
  addUser(data, 'sam', 'supervisor');
  const field = await running(['simulate', site, '--no-trains'], cleanUp);
  const { url } = await running(['serve', site, '--port', '0', '--data', data], cleanUp);
  const cookie = await signIn(url, 'sam', PASSWORD);
  const client = await clientOf(url, cookie, cleanUp);
  const shown = async () =>
    (await client.get('trains')).map(({ id, description, doubt }) => `${id} ${description}${doubt ? '?' : ''}`).sort();
  return {
    ...client,
    report: async (body) => (await post(url, 'positions', body, { cookie })).json(),
    shows: (...berths) => expect.poll(shown).toEqual(berths),
    async occupy(...tracks) {
      for (const track of tracks) {
        await field.tell(`fail occupied ${track}`);
        await until(track, () => client.state(track)?.occupied);
      }
    },
  };
}

async function handOver(west, east) {
  await west.give('berth.interpose', '3', { description: '1A23' });
  await east.shows('FAR 1A23');
  await west.give('route.set', '3-EAST');
  await west.occupy('MT', 'BT', 'ET');
  await Promise.all([west.shows('EAST 1A23'), east.shows('1 1A23')]);
  await east.give('route.set', '1-3');
}

test('two servers hand a train over by TCP, and agree again after it has moved on while the link was cut', async () => {
  const port = await freePort();
  const relay = await relayTo(port, cleanUp);
  const [west, east] = await Promise.all([
    serve('west', `tcp: 127.0.0.1:${relay.port}`),
    serve('east', `listen: 127.0.0.1:${port}`),
  ]);
  await handOver(west, east);
  relay.cut();
  await Promise.all([west.shows('EAST 1A23?'), east.shows('1 1A23?')]);
  await east.occupy('WT', 'AT', 'MT');
  await until('the alarm', async () =>
    (await west.get('alarms')).some(({ message }) => message.startsWith('Describer link to other has failed')),
  );
  relay.state = 'open';
  await Promise.all([west.shows('FAR 1A23'), east.shows('3 1A23')]);

  expect((await west.report([{ train: 'u1', line: 'Up', metres: 5 }])).error).toMatch(
    /No berth is on line "Up"; the site has Down/,
  );
  await west.report([{ train: 'u1', line: 'Down', metres: 5 }]);
  await west.shows('FAR 1A23', 'M1 *001');
});

test.skipIf(!hasSocat())('and by a serial line', async () => {
  const { near, far } = await serialPair(cleanUp);
  const [west, east] = await Promise.all([serve('west', `serial: ${near}`), serve('east', `serial: ${far}`)]);
  await handOver(west, east);
  await east.occupy('WT', 'AT', 'MT');
  await Promise.all([west.shows('FAR 1A23'), east.shows('3 1A23')]);
});

test('a simulated neighbour on another computer listens where --host says', async () => {
  const site = await onFreePorts(copySite(DEMO, cleanUp));
  const path = join(site, 'site.yaml');
  const [, port] = /name: Carrick\s+tcp: 127.0.0.1:(\d+)/.exec(readFileSync(path, 'utf8'));
  editFile(path, [`127.0.0.1:${port}`, `carrick.invalid:${port}`]);
  expect(signaldesk(['simulate', site]).stderr).toMatch(/Neighbour carrick .* --host/);
  await running(['simulate', site, '--no-trains', '--host', '127.0.0.1'], cleanUp);
  await until('it to listen', () => {
    const socket = connect(port, '127.0.0.1');
    cleanUp(() => socket.destroy());
    return once(socket, 'connect').catch(() => undefined);
  });
});
