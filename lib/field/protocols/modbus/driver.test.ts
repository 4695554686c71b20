import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { range } from '../../../util/collections';
import { ManualClock } from '../../../testing/manual-clock';
import { PolledLink } from '../../drivers/polled-link';
import { bitAt, modbusPacking } from './address';
import { modbusDriver } from './driver';
import { encodeFrame } from './framing';

const register = (address, table = 'holding') => range(bitAt({ table, address }), 16);
const SETTINGS = { maxRegisters: 125, maxBits: 2000, maxGap: 0 };

/** A session whose requests are collected, for a test to answer by hand. */
function sessionOf(framing, indications, more = {}) {
  const sent = [];
  const station = { address: 1, indications, controls: [] };
  const session = modbusDriver({ ...SETTINGS, framing, ...more }).open({
    stations: [station],
    options: {},
    send: (bytes) => sent.push(Buffer.from(bytes)),
    discarded() {},
  });
  return { session, sent, station };
}
const turn = () => new Promise(setImmediate);
const watched = (promise) => {
  const it = { result: 'waiting' };
  promise.then(
    (value) => (it.result = value),
    (error) => (it.result = error),
  );
  return it;
};

test('an RTU read is byte for byte what mbpoll sends', async () => {
  const { session, sent } = sessionOf('rtu', register(261));
  session.read(1, register(261));
  session.receive(encodeFrame({ unit: 1, pdu: Buffer.from([3, 4, 0, 0, 0, 0]) }, 'rtu'));
  await turn();
  expect(sent[1].toString('hex')).toBe('01030105000195f7');
});

test('requests keep to the limits, and run across no address that is not listed', () => {
  const counts = (bits, more) => {
    const { session, station } = sessionOf('tcp', bits, more);
    return session.parts(station).map((part) => new Set(part.map(modbusPacking.wordOf)).size);
  };
  const registers = (...addresses) => addresses.flatMap((address) => register(address));
  expect(counts(registers(...range(0, 300)))).toEqual([125, 125, 50]);
  expect(counts(range(0, 4100).map((address) => bitAt({ table: 'coil', address })))).toEqual([2000, 2000, 100]);
  expect(counts(registers(1, 2, 4))).toEqual([2, 1]);
  expect(counts(registers(1, 2, 4, 9), { maxGap: 1 })).toEqual([3, 1]);
  expect(counts(registers(...range(0, 20)), { maxRegisters: 8 })).toEqual([8, 8, 4]);
  expect(counts([...register(65535, 'input'), ...register(0)])).toEqual([1, 1]);
});

test('a long write is split at 123 registers', async () => {
  const { session, sent } = sessionOf('tcp', []);
  session.write(1, new Map(range(0, 124).flatMap((address) => register(address).map((bit) => [bit, false]))));
  session.receive(encodeFrame({ id: 1, unit: 1, pdu: sent[0].subarray(7, 12) }, 'tcp'));
  await turn();
  expect(sent.map((request) => [request.readUInt16BE(8), request.readUInt16BE(10)])).toEqual([
    [0, 123],
    [123, 1],
  ]);
});

describe('over TCP, what is not the answer is never taken for it', () => {
  const good = { id: 1, unit: 1, pdu: Buffer.from([3, 2, 0, 1]) };
  test.each([
    ['another transaction', { id: 257 }, 'waiting'],
    ['another unit', { unit: 2 }, /unit 2 answered/],
    ['another function', { pdu: Buffer.from([4, 2, 0, 1]) }, /does not fit/],
    ['a short answer', { pdu: Buffer.from([3, 2, 0]) }, /does not fit/],
    ['a long answer', { pdu: Buffer.from([3, 4, 0, 1, 0, 1]) }, /does not fit/],
    ['an exception', { pdu: Buffer.from([0x83, 6]) }, /exception 6 \(device busy\)/],
  ])('%s', async (_, change, result) => {
    const { session } = sessionOf('tcp', register(0));
    const read = watched(session.read(1, register(0)));
    session.receive(encodeFrame({ ...good, ...change }, 'tcp'));
    await turn();
    expect(String(read.result)).toMatch(result);
  });

  test('even when it is 256 requests late', async () => {
    const { session, sent } = sessionOf('tcp', register(0));
    for (let count = 0; count < 256; count++) {
      session.read(1, register(0));
      session.abandon();
    }
    const read = watched(session.read(1, register(0)));
    session.receive(encodeFrame(good, 'tcp'));
    await turn();
    expect(read.result).toBe('waiting');
    session.receive(encodeFrame({ ...good, id: sent.at(-1).readUInt16BE(0) }, 'tcp'));
    await turn();
    expect(read.result.get(register(0)[0])).toBe(true);
  });

  test('nor is the echo of a different write', async () => {
    const { session } = sessionOf('tcp', []);
    const write = watched(session.write(1, new Map(register(7).map((bit) => [bit, true]))));
    session.receive(encodeFrame({ ...good, pdu: Buffer.from([16, 0, 8, 0, 1]) }, 'tcp'));
    await turn();
    expect(String(write.result)).toMatch(/does not fit/);
  });
});

describe.each([
  ['with registers that are known to exist', { knownRegisters: { table: 'holding', address: 1 } }],
  ['with no address to spare', {}],
])('over RTU, %s', (_, more) => {
  const fate = fc.oneof(
    { weight: 6, arbitrary: fc.constant({ delayMs: 5 }) },
    { weight: 3, arbitrary: fc.record({ delayMs: fc.integer({ min: 90, max: 700 }) }) },
    fc.record({ delayMs: fc.constant(5), spoil: fc.constantFrom('lost', 'short', 'foreign', 'noise') }),
  );

  test('a data block never passes for a status block, however late, short or foreign the answers', async () => {
    await fc.assert(
      fc.asyncProperty(fc.array(fate, { minLength: 10, maxLength: 40 }), async (fates) => {
        const clock = new ManualClock();
        const driver = modbusDriver({ ...SETTINGS, framing: 'rtu', ...more });
        const [data, status] = [register(1), register(257)];
        const stations = [
          { address: 1, indications: [...data, ...status], controls: [], resting: new Map(), healthBits: new Set() },
        ];
        const truth = new Map([...data.map((bit) => [bit, true]), ...status.map((bit) => [bit, false])]);
        let line;
        let freeMs = 0;
        const left = [...fates];
        const slave = driver.equipment({
          stations,
          station: () => ({ indications: () => truth }),
          send(answer) {
            const { delayMs, spoil } = left.shift() ?? { delayMs: 5 };
            const foreign = encodeFrame({ unit: 2, pdu: Buffer.from([3, 2, 0x55, 0x55]) }, 'rtu');
            const bytes =
              { lost: [], short: answer.subarray(0, -1), foreign, noise: [1, 3, ...answer] }[spoil] ?? answer;
            // A unit answers in the order in which it was asked.
            freeMs = Math.max(freeMs + 1, clock.now + delayMs);
            clock.after(freeMs - clock.now, () => bytes.length > 0 && line.data(Buffer.from(bytes)));
          },
        });
        const wrong = [];
        let up = false;
        const link = new PolledLink({
          driver,
          stations,
          clock,
          options: {},
          characterMs: 0,
          packing: modbusPacking,
          settings: { pollMs: 10, responseMs: 100, attempts: 3, staleMs: 2000 },
          transport: {
            open: (listener) => (line = listener).opened(),
            write: (bytes) => slave.receive(bytes),
            reset() {},
          },
          listener: {
            indications: (_, changed) => wrong.push(...[...changed].filter(([bit, level]) => truth.get(bit) !== level)),
            stationUp: () => (up = true),
            stationFailed: () => (up = false),
          },
        });
        link.start();
        while (left.length > 0) await clock.run(200);
        await clock.run(1500);
        expect([wrong, up]).toEqual([[], true]);
      }),
      { numRuns: 150, seed: 7 },
    );
  });
});
