/** The load: Modbus TCP slaves of 1,000 bits, each a line of 500 tracks along which trains run. */
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { range } from '../lib/util/collections';
import { tcpFrames } from '../lib/field/protocols/modbus/framing';
import { signaldesk } from '../e2e/support/processes';
import { edited, writeFiles } from '../lib/testing/sites';

export const TRACKS = 500;
export const REGISTERS = 63;
const SPACING = 20;
const TRAINS = TRACKS / SPACING;
const LEAST_FLIP_MS = 1000;
const FLICKER_FLIPS = 16;

let seed = 1;
/** A whole number below `limit`, the same in every run. */
const random = (limit) => (seed = (seed * 48271) % 2147483647) % limit;

async function listening(handle, cleanUp) {
  const server = createServer({ noDelay: true }, (socket) => handle(socket.on('error', () => undefined))).listen(
    0,
    '127.0.0.1',
  );
  await once(server, 'listening');
  cleanUp(() => void server.close());
  return server.address().port;
}

/** Bit 2n is track n's being clear, and bit 2n+1 its being free of a route. `changedMs` is when each last changed. */
export async function slaves(count, changesPerS, cleanUp) {
  const all = [];
  for (let index = 0; index < count; index++) {
    const image = Buffer.alloc(REGISTERS * 2);
    const slave = { changedMs: new Float64Array(TRACKS * 2), changes: 0, steps: 0 };
    slave.put = (track, which, level) => {
      const bit = (track % TRACKS) * 2 + which;
      const [at, mask] = [(bit >> 3) ^ 1, 1 << (bit & 7)];
      image[at] = level ? image[at] | mask : image[at] & ~mask;
      slave.changedMs[bit] = performance.now();
    };
    slave.level = (track, which) => (image[((track * 2 + which) >> 3) ^ 1] >> ((track * 2 + which) & 7)) & 1;
    for (const track of range(0, TRACKS)) {
      slave.put(track, 0, track % SPACING < 1 || track % SPACING > 4);
      slave.put(track, 1, track % SPACING > 8);
    }
    // Bit 1000 is its health.
    image[(1000 >> 3) ^ 1] = 1;
    const answer = (socket, request) => {
      const data = image.subarray(
        request.readUInt16BE(8) * 2,
        (request.readUInt16BE(8) + request.readUInt16BE(10)) * 2,
      );
      socket.write(
        Buffer.concat([request.subarray(0, 4), Buffer.from([0, data.length + 3, request[6], 4, data.length]), data]),
      );
    };
    slave.port = await listening((socket) => socket.on('data', (request) => answer(socket, request)), cleanUp);
    all.push(slave);
  }
  /** Runs the trains until what it returns is called. Each step of one changes four bits, of four tracks. */
  const run = () => {
    const fromMs = performance.now();
    let done = 0;
    const timer = setInterval(() => {
      for (; done < ((performance.now() - fromMs) * changesPerS) / 4000; done++) {
        const slave = all[done % count];
        const rear = (slave.steps % TRAINS) * SPACING + Math.floor(slave.steps++ / TRAINS);
        slave.put(rear + 5, 0, false);
        slave.put(rear + 1, 0, true);
        slave.put(rear + 9, 1, false);
        slave.put(rear, 1, true);
        slave.changes += 4;
      }
    }, 2);
    return () => clearInterval(timer);
  };
  /** Flips tracks at random until what it returns is called, as a failing supply would. */
  const flip = () => {
    const fromMs = performance.now();
    let done = 0;
    const timer = setInterval(() => {
      while (done < ((performance.now() - fromMs) * changesPerS) / 1000) {
        const [slave, track] = [all[random(count)], random(TRACKS)];
        // Two flips between polls would cancel out, and be seen by nobody.
        if (performance.now() - slave.changedMs[track * 2] < LEAST_FLIP_MS) continue;
        slave.put(track, 0, !slave.level(track, 0));
        slave.changes++;
        done++;
      }
    }, 2);
    return () => clearInterval(timer);
  };
  /** Makes every track flicker until it has a warning, which stands for an hour. Random flips would take ten minutes to do so. */
  const flicker = () =>
    Promise.all(
      all.map(async (slave, index) => {
        await setTimeout(index * 1000);
        for (let left = FLICKER_FLIPS; left > 0; left--) {
          for (const track of range(0, TRACKS)) slave.put(track, 0, !slave.level(track, 0));
          await setTimeout(400);
        }
      }),
    );
  return { all, run, flip, flicker };
}

/** Writes the starter site, with a Modbus link, for the simulator to play. */
export function starter(folder, port) {
  signaldesk(['init', folder, '--system', 'kingfisher', '--protocol', 'modbus-tcp', '--port', String(port)]);
  return folder;
}

/** Stands in front of the simulator, and tells of each write that changes a control. */
export function tap(port, written, cleanUp) {
  const last = new Map();
  return listening((socket) => {
    const onward = connect({ port, host: '127.0.0.1', noDelay: true }).on('error', () => undefined);
    socket.pipe(onward).pipe(socket);
    socket.on('data', (bytes) => {
      for (const { pdu } of tcpFrames(bytes).frames.filter((frame) => frame.pdu[0] === 16)) {
        if (last.get(pdu.readUInt16BE(1)) !== pdu.toString('hex')) written(performance.now());
        last.set(pdu.readUInt16BE(1), pdu.toString('hex'));
      }
    });
  }, cleanUp);
}

/** The starter site, which takes the commands, with a link and an interlocking for each slave. */
export function loadedSite(folder, from, tapPort, all, pollMs = 100) {
  const read = (name) => readFileSync(join(from, name), 'utf8');
  const links = all.map(
    ({ port }, at) =>
      `  l${at}: { system: kingfisher, protocol: modbus-tcp, tcp: "127.0.0.1:${port}", naming: microlok, bits: l${at}.csv, firstBit: 0, firstAddress: 0, pollMs: ${pollMs} }\n`,
  );
  const interlockings = all.map((_, at) => `  L${at}: { link: l${at}, stations: 1, layout: l${at}.yaml }\n`);
  const files = {
    'site.yaml': edited(
      read('site.yaml'),
      [/127.0.0.1:\d+/, `127.0.0.1:${tapPort}`],
      ['interlockings:\n', `${links.join('')}interlockings:\n${interlockings.join('')}`],
    ),
    'layout.yaml': read('layout.yaml'),
    'bits.csv': read('bits.csv'),
  };
  for (const at of all.keys()) {
    const [tracks, y] = [range(0, TRACKS), 200 + at * 60];
    files[`l${at}.yaml`] =
      `tracks:\n${tracks.map((n) => `  L${at}_${n}T: { draw: "${n * 50},${y} ${n * 50 + 50},${y}" }\n`).join('')}`;
    const rows = tracks.flatMap((n) =>
      ['KR', 'USR'].map(
        (name, which) => `1,indication,input register,${n >> 3},${(n * 2 + which) & 15},L${at}_${n}T${name}\n`,
      ),
    );
    files[`l${at}.yaml`] += `health:\n  H${at}: {}\n`;
    rows.push(`1,indication,input register,62,8,H${at}_OK\n`);
    files[`l${at}.csv`] = `station,direction,table,address,bit,name\n${rows.join('')}`;
  }
  return writeFiles(folder, files);
}
