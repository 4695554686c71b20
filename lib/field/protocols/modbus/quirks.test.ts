import { describe, expect, test } from 'vitest';
import { range } from '../../../util/collections';
import { filesFor, LINKS } from '../../../testing/awkward/links';
import { siteOf } from '../../../testing/loaded';
import { ManualClock } from '../../../testing/manual-clock';
import { loopFiles } from '../../../testing/sites';
import { messagesOf } from '../../../testing/starter';
import { PolledLink } from '../../drivers/polled-link';
import { characterMs } from '../../transports/transport';
import { bitAt, modbusPacking } from './address';
import { modbusDriver } from './driver';
import { encodeFrame } from './framing';
import { readRequest } from './pdu';

const bitsOf = ({ table, address, count }) =>
  range(address, count).flatMap((at) => modbusPacking.bitsIn(modbusPacking.wordOf(bitAt({ table, address: at }))));
/** For some reads of this unit, the start of the echo has a sound CRC. */
const UNIT = 4;
const KEY = bitAt({ table: 'holding', address: 100 });

/** A link to one unit whose every input is low. `wire` stands between them. */
function linkTo(
  blocks,
  {
    framing = 'rtu',
    writes,
    gapMs,
    eachMs = 0,
    units = [UNIT],
    attempts = 3,
    wire = (request, pass) => pass(request),
  } = {},
) {
  const clock = new ManualClock();
  const indications = blocks.flatMap(bitsOf);
  const stations = units.map((address) => ({
    address,
    indications,
    controls: [KEY],
    resting: new Map([[KEY, false]]),
    healthBits: new Set(),
  }));
  const driver = modbusDriver({ framing, writes, maxRegisters: 125, maxBits: 2000, maxGap: 0 });
  const it = { clock, high: [], log: [], gapsMs: [], held: new Map(), truth: new Map(), openedMs: [] };
  let [line, heardMs] = [];
  it.say = (bytes, delayMs = 5) => clock.after(delayMs, () => ((heardMs = clock.now), line.data(bytes)));
  it.answer = it.say;
  const unit = { indications: () => it.truth, control: (levels) => it.held.set(KEY, levels.get(KEY)) };
  const slave = driver.equipment({ stations, station: () => unit, send: (bytes) => it.answer(bytes) });
  const open = () => (it.openedMs.push(clock.now), line.opened());
  it.link = new PolledLink({
    ...{ driver, stations, clock, options: {}, characterMs: eachMs, packing: modbusPacking },
    settings: { pollMs: 0, responseMs: 500, attempts, staleMs: 2500, gapMs },
    transport: {
      open: (listener) => ((line = listener), open()),
      write(bytes) {
        if (heardMs !== undefined) it.gapsMs.push(clock.now - heardMs);
        wire(Buffer.from(bytes), (request) => slave.receive(request), it);
      },
      reset: () => clock.after(0, () => (line.closed('reset'), open())),
    },
    listener: {
      indications: (_, changed) => it.high.push(...[...changed].flatMap(([bit, level]) => (level ? bit : []))),
      stationUp: () => it.log.push('up'),
      stationFailed: (_, reason) => it.log.push(reason),
      controls: () => undefined,
    },
  });
  it.link.start();
  return it;
}

const REGISTER = { table: 'input', address: 0, count: 1 };
const echoing = (request, pass, it) => {
  [...request].forEach((byte, at) => it.say(Buffer.of(byte), at / 2));
  it.answer = (bytes) => it.say(bytes, 25);
  pass(request);
};

describe('an echo is never the answer', () => {
  /** The echo of this read ends in a zero, so its first seven bytes are a sound answer. */
  const unlucky = range(512, 256)
    .flatMap((address) => ['holding', 'input'].map((table) => ({ table, address, count: 1 })))
    .find((block) => encodeFrame({ unit: UNIT, pdu: readRequest(block).pdu }, 'rtu').at(-1) === 0);

  test.each([
    ['rtu', { table: 'discrete', address: 768, count: 24 }],
    ['tcp', { table: 'coil', address: 1000, count: 17 }],
    ['rtu', unlucky],
  ])('on %s to a read of %j', async (framing, block) => {
    const it = linkTo([block], { framing, wire: echoing });
    await it.clock.run(500);
    expect([it.log, it.high, it.link.counts.badFrames]).toEqual([['up'], [], 0]);
  });

  test.each(['rtu', 'tcp'])('on %s to a single write, whose answer is the same bytes', async (framing) => {
    let deaf = false;
    const wire = (request, pass, it) => echoing(request, deaf ? () => undefined : pass, it);
    const it = linkTo([REGISTER], { framing, writes: 'single', wire });
    const send = async (level) => {
      const delivery = it.link.outputs(UNIT).send({ steady: new Map([[KEY, level]]) });
      await it.clock.run(2500);
      return [await delivery, it.held.get(KEY)];
    };
    await it.clock.run(200);
    expect(await send(true)).toEqual(['delivered', true]);
    deaf = true;
    expect((await send(false))[0]).not.toBe('delivered');
  });
});

test("an answer that comes twice does not pass for the next block's", async () => {
  const it = linkTo([REGISTER, { ...REGISTER, address: 10 }]);
  const first = bitAt(REGISTER);
  it.truth.set(first, true);
  await it.clock.run(200);
  it.answer = (bytes) => (it.say(bytes, 12), bytes[4] === 1 && it.say(bytes, 25));
  await it.clock.run(3000);
  expect(new Set(it.high)).toEqual(new Set([first]));
});

describe.each([300, 1200, 4000])('a device that ignores the first %i ms of a connection', (warmMs) => {
  const wire = (request, pass, it) => it.clock.now - it.openedMs.at(-1) >= warmMs && !it.lose?.() && pass(request);

  test('comes up, and a lost answer then costs it no new connection', async () => {
    const it = linkTo([REGISTER], { framing: 'tcp', wire });
    await it.clock.run(warmMs + 1000);
    expect([it.log.at(-1), it.held.get(KEY)]).toEqual(['up', false]);
    let lost = 0;
    Object.assign(it, { log: [], lose: () => lost++ === 0 });
    await it.clock.run(3000);
    expect([it.log, it.openedMs.length]).toEqual([[], 1]);
  });
});

test("a unit that goes stale does not cut off another's write", async () => {
  let busy = false;
  const wire = (request, pass, it) => {
    it.answer = (bytes) => it.say(bytes, busy && request[1] === 16 ? 400 : 5);
    if (busy && request[0] !== UNIT)
      it.say(encodeFrame({ unit: request[0], pdu: Buffer.of(request[1] | 0x80, 2) }, 'rtu'));
    else pass(request);
  };
  const it = linkTo([REGISTER], { units: [UNIT, UNIT + 1], attempts: 1000, wire });
  await it.clock.run(1000);
  busy = true;
  await it.clock.run(2300);
  const delivery = it.link.outputs(UNIT).send({ steady: new Map([[KEY, true]]) });
  expect(it.log).toEqual(['up', 'up']);
  await it.clock.run(350);
  expect(it.log).toHaveLength(3);
  await it.clock.run(1000);
  expect([await delivery, it.openedMs.length]).toEqual(['delivered', 1]);
});

test('a connection that never answers is still replaced in the end', async () => {
  const it = linkTo([REGISTER], {
    framing: 'tcp',
    wire: (request, pass, { openedMs }) => openedMs.length > 1 && pass(request),
  });
  await it.clock.run(12_000);
  expect(it.log.at(-1)).toBe('up');
});

test.each([
  ['gapMs', { gapMs: 40 }, 40],
  ['3.5 characters at 1200 baud', { eachMs: 10_000 / 1200 }, 29],
  ['1.75 ms at 115,200 baud', { eachMs: 10_000 / 115_200 }, 1.75],
])('a request follows an answer by at least %s', async (_, settings, leastMs) => {
  const it = linkTo([REGISTER, { ...REGISTER, address: 10, count: 2 }], settings);
  for (let step = 0; step < 2000; step++) await it.clock.run(0.25);
  expect(it.gapsMs.length).toBeGreaterThan(5);
  expect(Math.min(...it.gapsMs)).toSatisfy((ms) => ms >= leastMs - 0.001 && ms < leastMs + 1);
});

test('baud counts behind a terminal server, and only if it is given', () => {
  const linkWith = (more) => siteOf(loopFiles({ 'site.yaml': [['firstBit: 1', `firstBit: 1, ${more}`]] })).links[0];
  const [slow, unsaid] = [linkWith('baud: 1200, parity: even'), linkWith('pollMs: 100')];
  expect([characterMs(slow.address), characterMs(unsaid.address)]).toEqual([11_000 / 1200, 0]);
  expect(slow.poll.staleMs).toBeGreaterThan(unsaid.poll.staleMs + 1800);
});

test('check warns of a staleMs that the line is too slow to meet', () => {
  const warnings = (more) => {
    const link = LINKS['Modbus RTU'];
    const files = filesFor({ ...link, settings: `${link.settings}, baud: 1200, gapMs: 900${more}` }, 1);
    return messagesOf(files).filter((message) => message.includes('staleMs'));
  };
  expect([warnings(''), warnings(', staleMs: 2000')]).toEqual([[], [expect.stringMatching(/^warning.*keep failing/)]]);
});
