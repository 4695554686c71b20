import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { dialects } from '../../../model/link-settings';
import { ManualClock } from '../../../testing/manual-clock';
import { FrameDecoder } from './decoder';
import { encodeFrame, frame, Header, MODE_BYTE } from './frame';
import { GenisysMaster } from './master';
import { GenisysSlave } from './slave';

const defaults = {
  dialect: 'standard',
  checkback: false,
  securePolls: true,
  modeByte: true,
  pollMs: 100,
  responseMs: 500,
  frameMs: 500,
  attempts: 3,
  staleMs: 2000,
  recallMs: 60_000,
};

/** A master and a slave on a line that a test can spoil. Control bit 0 rests low, 1 high, and 8 is steady. */
function rig({ addresses = [1], ...overrides } = {}) {
  const settings = { ...defaults, ...overrides };
  const clock = new ManualClock();
  const it = { clock, sent: [], log: [], bits: new Map(), resets: 0, dead: new Set(), units: new Map() };
  it.answerMs = 1;
  it.loseRequest = () => false;
  it.changeAnswer = (answer) => answer;
  for (const address of addresses) {
    const unit = { mode: 0, image: [0, 0], held: [], history: [], indications: () => unit.image };
    unit.control = (pairs) => {
      for (const [byte, value] of pairs) {
        if (unit.held[byte] !== value) unit.history.push({ at: clock.now, byte, value });
        unit.held[byte] = value;
      }
    };
    it.units.set(address, unit);
  }
  it.unit = it.units.get(addresses[0]);
  const read = (bytes) => new FrameDecoder(settings.dialect).push(bytes)[0].frame;
  const slave = new GenisysSlave(
    settings.dialect,
    (address) => (it.dead.has(address) ? undefined : it.units.get(address)),
    (bytes) => {
      const answer = it.changeAnswer(read(bytes), it.sent.at(-1));
      if (answer) clock.after(it.answerMs, () => it.line.data(encodeFrame(answer, settings.dialect)));
    },
  );
  const transport = {
    open: (listener) => (it.line = listener).opened(),
    write(bytes) {
      it.sent.push(read(bytes));
      if (!it.loseRequest(read(bytes))) clock.after(1, () => slave.receive(bytes));
    },
    reset: () => it.resets++,
    close: async () => undefined,
  };
  const controls = new Map([
    [0, false],
    [1, true],
    [8, overrides.withheld ? undefined : false],
  ]);
  it.master = new GenisysMaster({
    transport,
    settings,
    clock,
    stations: addresses.map((address) => ({ address, indicationBytes: new Set([0, 1]), maxByte: 63, controls })),
    listener: {
      indications: (station, changed) => changed.forEach((level, bit) => it.bits.set(`${station}/${bit}`, level)),
      stationUp: (station) => it.log.push(`${station} up`),
      stationFailed: (station, reason) => it.log.push(`${station} failed: ${reason}`),
      controls: () => undefined,
      controlsRefused: (station, reason) => it.log.push(`${station} refuses: ${reason}`),
    },
  });
  it.outputs = it.master.outputs(addresses[0]);
  it.headers = () => it.sent.splice(0).map(({ header }) => header.toString(16));
  it.byte0 = () => it.unit.history.filter(({ byte }) => byte === 0);
  it.master.start();
  return it;
}

function running(options) {
  const it = rig(options);
  it.clock.advance(1050);
  it.sent.length = it.log.length = 0;
  for (const unit of it.units.values()) unit.history.length = 0;
  return it;
}
const once = (matches) => {
  let spent = false;
  return (...values) => !spent && (spent = matches(...values));
};
const pulse = { pulse: { bits: [0, 1], pulseMs: 1000 } };

test('a station is recalled, acknowledged, sent its controls and mode, and then polled', () => {
  const it = rig();
  it.clock.advance(150);
  expect(it.sent[2].pairs).toEqual([
    [0, 0b10],
    [1, 0],
    [MODE_BYTE, 0x05],
  ]);
  expect(it.headers()).toEqual(['fd', 'fa', 'fc', 'fa', 'fb']);
  expect(it.log).toEqual(['1 up']);
});

test('the raw-crc dialect sends no acknowledgement and no mode byte', () => {
  const it = rig({ dialect: 'raw-crc', modeByte: false });
  it.clock.advance(50);
  it.unit.image = [1, 0];
  it.clock.advance(200);
  expect(it.sent.flatMap(({ pairs }) => pairs.map(([byte]) => byte))).toEqual([0, 1]);
  expect(it.headers()).toEqual(['fd', 'fc', 'fb', 'fb']);
  expect(it.bits.get('1/0')).toBe(true);
});

test('polls carry no CRC where the link says so', () => {
  const it = running({ securePolls: false });
  it.clock.advance(100);
  expect(it.sent).toEqual([{ ...frame(Header.poll, 1), secure: false }]);
  expect(it.unit.mode).toBe(0x01);
});

test('a lost answer to an acknowledgement is followed by a recall, never by a second acknowledgement', () => {
  const it = running();
  const lost = once((request) => request.header === Header.acknowledge);
  it.changeAnswer = (answer, request) => (lost(request) ? undefined : answer);
  it.unit.image = [1, 0];
  it.clock.advance(650);
  expect(it.headers().slice(0, 4)).toEqual(['fb', 'fa', 'fd', 'fa']);
  expect(it.log).toEqual([]);
});

test('the image is recalled again at the configured period', () => {
  const it = running({ recallMs: 5000 });
  it.clock.advance(10_000);
  expect(it.headers().filter((header) => header === 'fd')).toHaveLength(2);
});

test('three silences fail a station, which then gets only recalls, and recovers with fresh bits', () => {
  const it = running();
  it.dead.add(1);
  it.clock.advance(1400);
  expect(it.log).toEqual([]);
  it.clock.advance(300);
  expect(it.log).toEqual(['1 failed: no answer']);
  it.headers();
  it.clock.advance(3000);
  expect(new Set(it.headers())).toEqual(new Set(['fd']));
  expect(it.resets).toBeGreaterThan(0);
  it.unit.image = [0, 0x80];
  it.dead.clear();
  it.clock.advance(600);
  expect(it.log.at(-1)).toBe('1 up');
  expect(it.bits.get('1/15')).toBe(true);
});

test('every station of a silent link fails within the stale time, however many there are', () => {
  const it = running({ addresses: [1, 2, 3, 4, 5, 6, 7, 0xf6] });
  it.loseRequest = () => true;
  it.clock.advance(2); // The last answer is still on the line.
  it.clock.advance(2000);
  expect(it.log).toHaveLength(8);
});

test('dead stations neither fail a working one nor stretch its pulse', () => {
  const it = running({ addresses: [1, 2, 3, 4] });
  it.dead = new Set([2, 3, 4]);
  it.clock.advance(10_000);
  void it.outputs.send(pulse);
  it.clock.advance(10_000);
  expect(it.log.sort()).toEqual([2, 3, 4].map((station) => `${station} failed: no answer`));
  const [start, end] = it.byte0();
  expect(end.at - start.at).toBe(1000);
  it.dead.clear();
  it.clock.advance(3000);
  expect(it.log.filter((line) => line.endsWith('up'))).toHaveLength(3);
});

test.each([
  ['a partial recall', (answer) => ({ ...answer, pairs: answer.pairs.slice(1) }), 'the recall lacks byte 0'],
  ['an empty answer to a recall', () => frame(Header.nothingToReport, 1), 'no indications'],
  ["another station's answer", (answer) => ({ ...answer, station: 9 }), 'station 9 answered'],
  ['a byte beyond the last', (answer) => ({ ...answer, pairs: [...answer.pairs, [64, 1]] }), 'byte 64'],
  ['an echo of the request', (_, request) => request, 'only the echo of the request'],
])('%s is never taken for indications', (_, change, reason) => {
  const it = rig();
  it.changeAnswer = change;
  it.clock.advance(3000);
  expect(it.bits.size).toBe(0);
  expect(it.log).toEqual([expect.stringContaining(reason)]);
});

describe('checkback', () => {
  test('the execute is the very next message', async () => {
    const it = running({ checkback: true, addresses: [1, 2] });
    const delivery = it.outputs.send({ steady: new Map([[8, true]]) });
    it.clock.advance(10);
    expect(it.headers()).toEqual(['fc', 'fe']);
    expect(await delivery).toBe('delivered');
    expect(it.unit.held[1]).toBe(1);
  });

  test('a wrong echo is never executed, and the control is discarded when its retries run out', async () => {
    const it = running({ checkback: true });
    it.changeAnswer = (answer) => (answer.header === Header.checkback ? { ...answer, pairs: [[0, 0xff]] } : answer);
    const delivery = it.outputs.send(pulse);
    it.clock.advance(1600);
    expect(it.headers()).not.toContain('fe');
    expect(await delivery).toBe('unsent');
    it.changeAnswer = (answer) => answer;
    it.clock.advance(5000);
    expect(it.byte0()).toEqual([]);
  });

  test('a lost execute starts again from the controls', () => {
    const it = running({ checkback: true });
    it.loseRequest = once(({ header }) => header === Header.execute);
    void it.outputs.send({ steady: new Map([[8, true]]) });
    it.clock.advance(520);
    const controls = it.sent.filter(({ header }) => header === Header.controls || header === Header.execute);
    // The whole image follows, as after any missed request.
    expect(controls.map(({ header, pairs }) => `${header.toString(16)} ${pairs.join(' ')}`.trim())).toEqual([
      ...['fc 1,1', 'fe', 'fc 1,1', 'fe'],
      ...['fc 0,2 1,1', 'fe'],
    ]);
  });

  test('a station left in checkback is taken out of it', () => {
    const it = rig();
    it.unit.mode = 0x07;
    it.clock.advance(50);
    expect(it.unit.mode).toBe(0x05);
  });
});

test('a station that restarts is sent every control byte and its mode, with its pulse at rest', () => {
  const it = running({ checkback: true });
  void it.outputs.send({ steady: new Map([[8, true]]) });
  void it.outputs.send(pulse);
  it.clock.advance(200);
  Object.assign(it.unit, { mode: 0, held: [], history: [] });
  it.clock.advance(3000);
  expect(it.unit.mode).toBe(0x07);
  expect(it.unit.history.map(({ byte, value }) => [byte, value])).toEqual([
    [0, 0b10],
    [1, 1],
  ]);
});

describe('controls', () => {
  test('pulsed-on and pulsed-off bits change together, for the length of the pulse', () => {
    const it = running();
    void it.outputs.send(pulse);
    it.clock.advance(3000);
    expect(it.byte0()).toEqual([
      { at: 1051, byte: 0, value: 0b01 },
      { at: 2051, byte: 0, value: 0b10 },
    ]);
  });

  test('a byte with a bit of unknown level stays off the wire until that level is given', () => {
    const it = running({ withheld: true });
    expect(it.unit.held).toEqual([0b10]);
    expect(it.unit.mode & 1).toBe(0);
    it.outputs.hold(new Map([[8, true]]));
    it.clock.advance(10);
    expect(it.unit.held).toEqual([0b10, 1]);
    expect(it.unit.mode & 1).toBe(1);
  });

  test('a control for a failed station is not kept for its return', async () => {
    const it = running();
    it.dead.add(1);
    const inFlight = it.outputs.send(pulse);
    it.clock.advance(2000);
    expect([await inFlight, await it.outputs.send(pulse)]).toEqual(['unknown', 'unsent']);
    it.dead.clear();
    it.clock.advance(5000);
    expect(it.log.at(-1)).toBe('1 up');
    expect(it.byte0()).toEqual([]);
  });

  test('a pulse cut off by the link is returned to rest and not repeated', () => {
    const it = running();
    void it.outputs.send(pulse);
    it.clock.advance(100);
    it.line.closed('connection reset');
    it.clock.advance(100);
    it.line.opened();
    it.clock.advance(5000);
    expect(it.byte0().map(({ value }) => value)).toEqual([0b01, 0b10]);
  });

  test('stopping returns a pulse to rest', async () => {
    const it = running();
    void it.outputs.send(pulse);
    it.clock.advance(100);
    const stopped = it.master.stop();
    await it.clock.run(50);
    await stopped;
    expect(it.unit.held[0]).toBe(0b10);
  });

  test.each(dialects)('on a lossy %s line no pulse is doubled and the image comes right', async (dialect) => {
    await fc.assert(
      fc.asyncProperty(fc.array(fc.nat(5), { minLength: 40 }), fc.boolean(), async (fates, checkback) => {
        const it = running({ dialect, checkback });
        it.loseRequest = () => fates.shift() === 0;
        it.changeAnswer = (answer) => (fates.shift() === 0 ? undefined : answer);
        const delivery = it.outputs.send(pulse);
        for (let value = 1; fates.length > 0; value++) {
          it.unit.image = [value & 0xff, 0];
          it.clock.advance(170);
        }
        it.clock.advance(5000);
        const edges = it.byte0().map(({ value }) => value);
        expect({ delivered: [[1, 2]], unsent: [[]], unknown: [[], [1, 2]] }[await delivery]).toContainEqual(edges);
        const seen = [0, 1, 2, 3, 4, 5, 6, 7].reduce((sum, bit) => sum + (it.bits.get(`1/${bit}`) << bit), 0);
        expect(seen).toBe(it.unit.image[0]);
      }),
      { seed: 6408, numRuns: 300 },
    );
  });
});

test('on a slow line with many stations, neither controls nor polls starve', () => {
  const it = running({ addresses: [1, 2, 3, 4, 5, 6, 7, 8] });
  it.answerMs = 90;
  it.clock.advance(5000);
  void it.outputs.send(pulse);
  it.clock.advance(5000);
  const [start, end] = it.byte0();
  expect(start.at - 6050).toBeLessThan(200);
  expect(end.at - start.at).toBeLessThan(1200);
  expect(it.log).toEqual([]);
});

test('a connection that may hold a control is reset by the time that the control is given up', async () => {
  const it = running({ addresses: [1, 2, 3, 4, 5, 6, 7, 8] });
  it.clock.advance(20);
  it.loseRequest = () => true;
  const delivery = it.outputs.send(pulse);
  while (!it.log.some((line) => line.startsWith('1 failed'))) it.clock.advance(1);
  expect([await delivery, it.resets]).toEqual(['unknown', 1]);
});

test('a station that never reports its database complete is sent its controls again, with no pulse cut short', () => {
  const it = rig({ recallMs: 300 });
  Object.defineProperty(it.unit, 'mode', { get: () => 0x04, set: () => undefined });
  it.clock.advance(1500);
  void it.outputs.send(pulse);
  it.clock.advance(3000);
  const [, start, end] = it.byte0();
  expect(Math.abs(end.at - start.at - 1000)).toBeLessThan(10);
  expect(it.headers().filter((header) => header === 'fc').length).toBeLessThan(10);
});

test('a station that restarts just after being sent its mode is not forgotten', () => {
  const it = rig();
  it.clock.advance(200);
  Object.assign(it.unit, { mode: 0, held: [] });
  it.clock.advance(200);
  expect([it.unit.mode, it.unit.held]).toEqual([0x05, [0b10, 0]]);
});

test('a station that never reports its database complete is reported, and is then sent it only at each recall', () => {
  const it = rig();
  Object.defineProperty(it.unit, 'mode', { get: () => 0x04, set: () => undefined, configurable: true });
  it.clock.advance(6000);
  expect(it.log).toEqual(['1 up', expect.stringContaining('never reports its control database complete')]);
  it.headers();
  it.clock.advance(50_000);
  expect(it.headers()).not.toContain('fc');
  Object.defineProperty(it.unit, 'mode', { value: 0x05 });
  it.clock.advance(200);
  expect(it.log.at(-1)).toBe('1 refuses: undefined');
});

describe('a station with no mode byte that restarts is sent its steady controls again', () => {
  function keyed() {
    const it = running({ dialect: 'raw-crc', modeByte: false, recallMs: 10_000 });
    void it.outputs.send({ steady: new Map([[8, true]]) });
    it.unit.image = [5, 1];
    it.clock.advance(3000);
    it.unit.held = [];
    return it;
  }

  test('at once if it misses a poll', () => {
    const it = keyed();
    it.loseRequest = once(() => true);
    it.clock.advance(700);
    expect(it.unit.held).toEqual([0b10, 1]);
  });

  test('at once if it reports only its bytes that are not zero, and those are recalled', () => {
    const it = keyed();
    const first = once(() => true);
    it.unit.image = [5, 0];
    it.changeAnswer = (answer) => (first() ? frame(Header.indications, 1, [[0, 5]]) : answer);
    it.clock.advance(200);
    expect([it.unit.held, it.bits.get('1/8')]).toEqual([[0b10, 1], false]);
  });

  test('within the period of recalls if it gives no sign', () => {
    const it = keyed();
    it.clock.advance(10_000);
    expect(it.unit.held).toEqual([0b10, 1]);
  });
});

test('a line that holds every answer up for longer than the stale time is never shown as live', () => {
  const it = running();
  it.answerMs = 3100;
  it.clock.advance(30_000);
  expect(it.log).toEqual([expect.stringMatching(/^1 failed/)]);
  it.answerMs = 1;
  it.clock.advance(8000);
  expect(it.log.at(-1)).toBe('1 up');
});

test('a station that answers every request with its whole image recovers from an outage', () => {
  const it = running();
  it.changeAnswer = () => frame(Header.indications, 1, [...it.unit.image.entries()]);
  it.dead.add(1);
  it.clock.advance(3000);
  it.dead.clear();
  it.clock.advance(10_000);
  expect(it.log).toEqual(['1 failed: no answer', '1 up']);
});

test('an old answer is not believed for having come after a silence', () => {
  const it = running();
  it.dead.add(1);
  it.clock.advance(3000);
  it.dead.clear();
  // Each recall gets what may be an old answer, and the poll that would prove otherwise gets none.
  it.loseRequest = ({ header }) => header !== Header.recall;
  it.clock.advance(10_000);
  expect(it.log).toEqual(['1 failed: no answer']);
});

test('controls whose checkback never comes may have acted, since a station that has restarted needs no execute', async () => {
  const it = running({ checkback: true });
  it.unit.mode = 0;
  it.changeAnswer = () => undefined;
  const delivery = it.outputs.send({ steady: new Map([[8, true]]) });
  it.clock.advance(3000);
  expect([await delivery, it.unit.held[1]]).toEqual(['unknown', 1]);
});

test('a reset on a checkback link keeps its limits whenever answers turn slow during it', () => {
  for (let atMs = 50; atMs < 1000; atMs += 50) {
    const it = running({ checkback: true, addresses: [1, 2] });
    void it.outputs.send({ pulse: { ...pulse.pulse, minMs: 500, maxMs: 1500 } });
    it.clock.advance(atMs);
    it.answerMs = 450;
    it.clock.advance(3000);
    const [start, end] = it.byte0();
    expect(end.at - start.at, `slow from ${atMs} ms`).toSatisfy((ms) => ms >= 500 && ms <= 1500);
  }
});

test("one station going stale does not cut the connection under another's control", () => {
  const it = running({ addresses: [1, 2], attempts: 100 });
  it.dead.add(2);
  it.clock.advance(1600);
  it.answerMs = 450;
  void it.outputs.send(pulse);
  it.clock.advance(600);
  expect([it.log, it.resets]).toEqual([['2 failed: no answer'], 0]);
});

test("an adapter's echo costs no recall and counts as no fault", () => {
  const it = running();
  it.loseRequest = (request) => void it.clock.after(0, () => it.line.data(encodeFrame(request, 'standard')));
  it.clock.advance(1000);
  expect([new Set(it.headers()), it.master.counts.badFrames]).toEqual([new Set(['fb']), 0]);
});
