import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readBatch } from '../../../field/protocols/feed/messages';
import { readSop } from '../settings/sop';
import { checkSite } from '../../../site/check';
import { dataPath, hasData } from '../../../testing/data';
import { readerOf } from '../../../testing/sites';
import { watchFeed } from '../../../testing/watched-feed';

const LAYOUT = `tracks:
  A: { draw: "0,0 100,0" }
  B: { draw: ["100,0 300,0", "150,0 210,60 300,60"] }
  C: { draw: "300,0 400,0" }
points: { 101: { at: "150,0" } }
signals:
  "0001": { at: "100,0", faces: right }
  "0003": { at: "300,0", faces: right }
  END: { type: boundary, at: "400,0" }
  SDG: { type: buffer, at: "300,60" }
`;
const TWO_PATHS = `tracks:
  A: { draw: "0,0 100,0" }
  B: { draw: ["100,0 400,0", "150,0 210,60 290,60 350,0"] }
  C: { draw: "400,0 500,0" }
points: { 101: { at: "150,0" }, 102: { at: "350,0" } }
signals:
  "0001": { at: "100,0", faces: right }
  "0003": { at: "400,0", faces: right }
  END: { type: boundary, at: "500,0" }
routes:
  MAIN: { from: "0001", to: "0003" }
  LOOP: { from: "0001", to: "0003", reverse: [101, 102] }
`;
const route = (more) => ({ type: 'RTE', from_berth: '0001', to_berth: '0003', ...more });
const signal = (berth, sense = 'OFF') => ({ type: 'SIG', berth, set_state: sense });

/** The entries are the bits of address 00, from bit 0. */
const filesOf = (entries, { layout = LAYOUT, more = '', table = {} } = {}) => ({
  'site.yaml': `format: 1\nname: T\ndescriber: { feeds: { nr: { stomp: 127.0.0.1:1, areas: { BM: { sop: s.json, layout: l.yaml${more} } } } } }\n`,
  's.json': JSON.stringify({ ...table, mappings: { '00': { ...entries } } }, null, 1),
  'l.yaml': layout,
});
const warningsOf = (files) =>
  checkSite(readerOf(files))
    .problems.map(({ message }) => message)
    .filter((message) => !message.includes('has no signal'));

/** One part of an object's state for each value of the byte, or null where it is unknown. */
function statesOf(files, id, part, values) {
  const feed = watchFeed(files);
  return values.map((value) => {
    feed.hear('SF', { address: '00', data: value.toString(16).padStart(2, '0') });
    return feed.control.railway.view(id).state?.[part] ?? null;
  });
}

describe('several bits for one thing', () => {
  test.each([
    ['one for each path', [route(), route()]],
    ['with nulls for what is not said', [route({ route_type: null }), route(), null]],
    ['a main and a warning class', [route({ route_type: 'M' }), route({ route_type: 'W' })]],
  ])('show a route as set when any is: %s', (_, entries) => {
    expect(statesOf(filesOf(entries), '0001-0003', 'set', [0, 1, 2, 3])).toEqual([false, true, true, true]);
  });

  test('leave a route unknown while one that may be set has not been heard', () => {
    const files = {
      ...filesOf([]),
      's.json': JSON.stringify({ mappings: { '00': { 0: route() }, 10: { 0: route() } } }),
    };
    expect(statesOf(files, '0001-0003', 'set', [0, 1])).toEqual([null, true]);
  });

  test('show a signal as off when any says so, whatever their senses', () => {
    const files = filesOf([signal('0001', 'ON'), signal('0001')]);
    expect(statesOf(files, '0001', 'aspect', [1, 0, 3])).toEqual(['stop', 'clear', 'clear']);
  });

  test('show neither of two drawn paths as set until the table says which is which', () => {
    const vague = filesOf([route(), route()], { layout: TWO_PATHS });
    const named = filesOf([route({ name: 'MAIN' }), route({ name: 'LOOP' })], { layout: TWO_PATHS });
    expect([vague, named].map((files) => statesOf(files, 'LOOP', 'set', [0, 1, 2]))).toEqual([
      [false, null, null],
      [false, false, true],
    ]);
    expect([vague, named].map((files) => warningsOf(files).length)).toEqual([2, 0]);
  });

  test.skipIf(!hasData)("are all bound for each of Crewe's routes that has them", () => {
    const text = readFileSync(dataPath('describer/sop/CE.json'), 'utf8').replace('"CE"', '"BM"');
    const routes = readSop(text).bits.filter(({ type }) => type === 'RTE');
    const later = routes.filter((bit, at) => routes.findIndex(({ name }) => name === bit.name) < at);
    expect(new Set(later.map(({ name }) => name)).size).toBe(10);
    for (const { address, bit, name, route: ends } of later) {
      const layout = LAYOUT.replace('0001', ends.from).replace('0003', ends.to);
      const feed = watchFeed({ ...filesOf([], { layout }), 's.json': text });
      const hex = (value) => value.toString(16).padStart(2, '0');
      feed.hear('SF', { address: hex(address), data: hex(2 ** bit) });
      expect(feed.shown(name), name).toBe(true);
    }
  });
});

test("a bit with no route_type is a shunt signal's route", () => {
  const layout = LAYOUT.replace('"100,0", faces', '"100,0", type: shunt, faces');
  expect(statesOf(filesOf([route()], { layout }), '0001-0003(S)', 'set', [0, 1])).toEqual([false, true]);
});

test.each([
  [[{ type: 'TRK', name: 'B', set_state: 'OCCUPIED' }], [false, true]],
  [[{ type: 'TRK', track: 'TB', set_state: 'clear' }], [true, false]],
  [[{ type: 'T', name: 'B' }], [false, true]],
  [[{ type: 'TRK', name: 'B', set_state: 'ON' }], [null, null]],
  [[{ type: 'TRK', name: 'A', set_state: 'OCCUPIED' }], [null, null]],
])('a track with the entries %j is occupied as %j', (entries, occupied) => {
  expect(statesOf(filesOf(entries), 'B', 'occupied', [0, 1])).toEqual(occupied);
});

const BOTH = ['undetected', 'normal', 'reverse', 'undetected'];
test.each([
  [['NORMAL', 'REVERSE'].map((lie) => ({ type: 'PTS', name: '101', set_state: lie })), BOTH],
  [['P101NK', 'P101RWK'].map((name) => ({ type: 'PTS', name })), BOTH],
  [['NK', 'RK'].map((type) => ({ type, name: 101 })), BOTH],
  [[{ type: 'PTS', name: '101', indication: 'reverse' }], [null, 'reverse', null, 'reverse']],
  [[{ type: 'PTS', name: '101' }], [null, null, null, null]],
  [[{ type: 'NK', name: '101', set_state: 'REVERSE' }], [null, null, null, null]],
])('points with the entries %j lie as %j', (entries, lies) => {
  expect(statesOf(filesOf(entries), '101', 'lie', [0, 1, 2, 3])).toEqual(lies);
});

test("a feed's points are not said to be locked or keyed, and its tracks raise no alarm", async () => {
  const tracks = ['A', 'B', 'C'].map((name) => ({ type: 'TRK', name, set_state: 'OCCUPIED' }));
  const feed = watchFeed(filesOf([...tracks, signal('0001'), { type: 'NK', name: '101' }]));
  for (const data of ['10', '12']) {
    feed.hear('SF', { address: '00', data });
    await feed.clock.run(5000);
  }
  expect([feed.control.railway.view('101').state, feed.alarms()]).toMatchObject([
    { lie: 'normal', locked: null, keyed: 'unknown' },
    [],
  ]);
});

describe('nothing in a table is passed over in silence', () => {
  test.each([
    [[route({ inverted: true })], {}, /00\.0: inverted is not understood/, null],
    [[route({ set_state: 'OFF' })], {}, /00\.0: set_state must be SET or UNSET/, null],
    [[route()], { bit_order: 'msb' }, /bit_order: it is not understood/, null],
    [[route({ checked: 'May' })], {}, /00\.0: checked is not read/, true],
    [[route(), route({ route_type: 'C' })], {}, /also has 0001-0003\(C\), which is not drawn/, true],
  ])('%j %j', (entries, table, warning, set) => {
    const files = filesOf(entries, { table });
    expect([warningsOf(files), statesOf(files, '0001-0003', 'set', [1])]).toEqual([
      [expect.stringMatching(warning)],
      [set],
    ]);
  });

  test('an address or a bit that is given twice', () => {
    const byte = (berth) => JSON.stringify({ 0: signal(berth) });
    const text = `{"mappings": {\n"0A": ${byte('0001')},\n"0A": ${byte('0003')},\n"a": ${byte('0005')}}}`;
    expect(readSop(text).warnings).toEqual([
      { line: 3, message: 'mappings.0A: it is also given on line 2, and only the last is read' },
      { line: 1, message: 'mappings: bit 0 of address a is both 0003 and 0005' },
    ]);
  });
});

describe('a berth of a feed', () => {
  const judged = (feed, berth) => {
    const { berths } = feed.control.railway.parts;
    const { note, description } = berths.view(`BM:${berth}`);
    return [description, note ?? 'train', berths.trains().some(({ id }) => id === `BM:${berth}`)];
  };

  test.each([
    ['CC', 'CLCK', '1342', 'clock'],
    ['CC', 'TIME', '0905', 'clock'],
    ['CC', 'DATE', '0311', 'date'],
    ['CC', 'SMT1', 'OK01', 'link status'],
    ['CC', 'TRT2', '****', 'link status'],
    ['CC', 'LSDN', '1A23', 'last sent'],
    ['CA', 'UPLS', '1A23', 'last sent'],
    ['CC', '0001', '-LB-', 'text'],
    ['CC', '0001', '1342', 'train'],
    ['CC', 'LS12', '1A23', 'train'],
    ['CC', 'TR12', '1A23', 'train'],
    ['CA', 'TR12', '463P', 'train'],
    ['CC', '0100', '****', 'train'],
    ['CC', '0100', '3CAR', 'train'],
    ['CA', '0100', 'NONE', 'train'],
  ])('after %s into %s of %s holds a %s', (type, to, descr, kind) => {
    const feed = watchFeed(filesOf([signal('LS12')]));
    feed.hear(type, { from: '0099', to, descr });
    expect(judged(feed, to)).toEqual([descr, kind, kind === 'train']);
  });

  test('that trains are seen to run through holds trains, whatever its name', () => {
    const feed = watchFeed(filesOf([]));
    for (const [from, to] of [
      ['BHLS', '0100'],
      ['LS01', 'LS02'],
      ['0099', 'BHLS'],
      ['0099', 'LS01'],
    ])
      feed.hear('CA', { from, to, descr: '6F01' });
    expect(['BHLS', 'LS01'].map((berth) => judged(feed, berth)[1])).toEqual(['train', 'last sent']);
  });

  test('is as the site says', () => {
    const feed = watchFeed(filesOf([], { more: ', trains: ["LS??"], notes: [LS99, "X0??"]' }));
    const berths = ['LS01', 'LS99', 'X012', 'X112'];
    for (const to of berths) feed.hear('CC', { to, descr: '1A23' });
    expect(berths.map((berth) => judged(feed, berth)[1])).toEqual(['train', 'last sent', 'text', 'train']);
    expect(warningsOf(filesOf([], { more: ', notes: LS' }))).toEqual([expect.stringMatching(/four characters/)]);
  });

  test.skipIf(!hasData)('is taken for a train in every description of the real batch', () => {
    const feed = watchFeed(filesOf([]));
    const text = readFileSync(dataPath('describer/batch-2017-11-03.json'), 'utf8');
    feed.listener.batch(readBatch(text.replace(/("area_id":\s*)"\w\w"/g, '$1"BM"')));
    expect(feed.control.railway.parts.berths.trains()).toHaveLength(10);
  });
});
