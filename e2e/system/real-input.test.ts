import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished as cleanUp, test } from 'vitest';
import { GenisysMaster } from '../../lib/field/protocols/genisys/master';
import { TcpTransport } from '../../lib/field/transports/tcp';
import { dataLines, dataPath, hasData, jsonLines } from '../../lib/testing/data';
import { editFile, LAYOUTS, scratch } from '../../lib/testing/sites';
import { until } from '../../lib/testing/until';
import { systemClock } from '../../lib/util/time/clock';
import { clientOf, signIn } from '../support/client';
import { running, signaldesk } from '../support/processes';

function imported(layout) {
  const site = join(scratch(cleanUp), 'site');
  expect(signaldesk(['import', 'ts2', dataPath(layout), '--out', site]).status).toBe(0);
  return site;
}

async function demoOf(...args) {
  const { url } = await running(['demo', ...args, '--port', '0'], cleanUp);
  return clientOf(url, await signIn(url, 'signaller'), cleanUp);
}

/** Waits for a train to run into one track after another. */
async function expectMovement(client) {
  const occupations = () =>
    client.messages.slice(1).flatMap(({ objects = [] }) => objects.filter(({ state }) => state?.occupied));
  const atStart = new Set(client.messages[0].objects.filter(({ state }) => state?.occupied).map(({ id }) => id));
  await client.simulate({ action: 'speed', factor: 8 });
  await until(
    'trains to move',
    () =>
      new Set(
        occupations()
          .map(({ id }) => id)
          .filter((id) => !atStart.has(id)),
      ).size >= 2,
    90_000,
  );
  expect(await client.get('alarms')).toEqual([]);
}

test('the demo runs trains by itself', async () => expectMovement(await demoOf()), 120_000);

describe.skipIf(!hasData)('TS2 layouts', () => {
  test.each(Object.entries(LAYOUTS))(
    '%s imports and runs trains',
    (_, layout) => demoOf(imported(layout)).then(expectMovement),
    120_000,
  );

  test('on Liverpool Street all 119 routes are set and cancelled through the WebSocket and GENISYS, and parallel moves together', async () => {
    const site = imported(LAYOUTS.liverpool);
    editFile(join(site, 'site.yaml'), ['pointsTravelS: 1.5', 'pointsTravelS: 0.05']);
    const client = await demoOf(site, '--no-trains');
    const objects = await client.get('objects');
    const idOf = (kind, sourceId) => objects.find((each) => each.kind === kind && each.sourceId === sourceId).id;
    const routes = Object.entries(JSON.parse(readFileSync(dataPath(LAYOUTS.liverpool))).routes);
    expect(routes).toHaveLength(119);
    for (const [sourceId, { beginSignal, directions }] of routes) {
      const [route, signal] = [idOf('route', sourceId), idOf('signal', beginSignal)];
      expect(await client.give('route.set', route)).toMatch(/^confirmed/);
      for (const [points, lie] of Object.entries(directions))
        expect(client.state(idOf('points', points)).lie).toBe(lie ? 'reverse' : 'normal');
      expect(['caution', 'proceed']).toContain(client.state(signal).aspect);
      expect(await client.give('route.cancel', route)).toMatch(/^confirmed/);
      expect([client.state(route).set, client.state(signal).aspect]).toEqual([false, 'stop']);
    }
    const throat = ['9-55', '54-629', '35-57', '58-645', '47-59', '60-647'];
    for (const outcome of await Promise.all(throat.map((route) => client.give('route.set', route))))
      expect(outcome).toMatch(/^confirmed/);
    expect(throat.filter((route) => client.state(route.split('-')[0]).aspect === 'stop')).toEqual([]);
  }, 180_000);
});

describe.skipIf(!hasData)('the GENISYS capture', () => {
  const decode = (lines, ...more) => {
    const file = join(scratch(cleanUp), 'capture.jsonl');
    writeFileSync(file, lines.map((line) => JSON.stringify(line)).join('\n'));
    return signaldesk(['decode', 'genisys', file, '--json', ...more]);
  };
  const byteByByte = (lines) => lines.flatMap((line) => line.hex.match(/../g).map((hex) => ({ ...line, hex })));

  test('is decoded whole, and a byte to a line', () => {
    const capture = dataLines('genisys/capture.jsonl');
    const expected = dataLines('genisys/capture-decoded.jsonl').map(({ header, station, pairs }) => ({
      ok: true,
      header: parseInt(header, 16),
      station,
      pairs,
    }));
    for (const lines of [capture, byteByByte(capture)]) {
      const { status, stdout } = decode(lines, '--dialect', 'raw-crc');
      expect([status, jsonLines(stdout)]).toMatchObject([0, expected]);
    }
    expect(decode(capture)).toMatchObject({ status: 1, stderr: expect.stringContaining('--dialect raw-crc') });
  });

  test('and the standard vectors are too', () => {
    const vectors = dataLines('genisys/standard-vectors.jsonl');
    const bodies = jsonLines(decode(byteByByte(vectors)).stdout).map(({ header, station, pairs }) =>
      Buffer.from([header, station, ...pairs.flat()]).toString('hex'),
    );
    expect(bodies).toEqual(vectors.map(({ body }) => body));
  });

  test('fed to the real master over TCP, leaves it with the right bit image after every answer', async () => {
    const capture = dataLines('genisys/capture.jsonl');
    const decoded = dataLines('genisys/capture-decoded.jsonl');
    const [image, expected, requests, wrong] = [[], [], [], []];
    // The capture begins with three polls that report nothing. A master begins with a recall, as its fourth request is.
    let next = 6;
    const slave = createServer({ noDelay: true }, (socket) => {
      socket
        .on('error', () => undefined)
        .on('data', (request) => {
          if (JSON.stringify(image) !== JSON.stringify(expected)) wrong.push(next);
          if (next === capture.length) return void next++;
          if (next > capture.length) return;
          requests.push(request.toString('hex'));
          if (decoded[next + 2]?.header === 'fd') master.recall(1);
          for (const [byte, value] of decoded[next + 1].pairs) expected[byte] = value;
          const answer = Buffer.from(capture[next + 1].hex, 'hex');
          const cut = 1 + (next % (answer.length - 1));
          socket.write(answer.subarray(0, cut), () => setTimeout(() => socket.write(answer.subarray(cut)), 1));
          next += 2;
        });
    }).listen(0, '127.0.0.1');
    await once(slave, 'listening');
    const master = new GenisysMaster({
      transport: new TcpTransport({ type: 'tcp', host: '127.0.0.1', port: slave.address().port }, systemClock),
      settings: {
        dialect: 'raw-crc',
        securePolls: true,
        pollMs: 0,
        responseMs: 20_000,
        frameMs: 20_000,
        attempts: 1,
        staleMs: 30_000,
        recallMs: 1e6,
      },
      stations: [{ address: 1, indicationBytes: new Set(Array(56).keys()), maxByte: 63, controls: new Map() }],
      clock: systemClock,
      listener: {
        indications: (_, changed) =>
          changed.forEach(
            (level, bit) => (image[bit >> 3] = (image[bit >> 3] & ~(1 << (bit & 7))) | (level << (bit & 7))),
          ),
        stationUp: () => undefined,
        stationFailed: (_, reason) => wrong.push(reason),
      },
    });
    master.start();
    await until('the whole capture', () => next > capture.length);
    await master.stop();
    slave.close();
    expect([wrong, master.counts.badFrames, image.length]).toEqual([[], 0, 56]);
    expect(requests).toEqual(
      capture
        .slice(6)
        .filter(({ dir }) => dir === 'm2s')
        .map(({ hex }) => hex),
    );
  });
});
