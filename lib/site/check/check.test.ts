import { readFileSync } from 'node:fs';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { Network } from '../../model/network';
import { siteOf } from '../../testing/loaded';
import { DEMO, loopFiles, readerOf, ROOT } from '../../testing/sites';
import { folderReader } from '../read/folder';
import { completeBitLists } from '../write/bit-lists';
import { checkSite } from '.';

const problemsOf = (changes) => checkSite(readerOf(loopFiles(changes))).problems;
const routesOf = (site) => new Network(site).all('route');
const lineOf = (text, needle) => text.split('\n').findIndex((line) => line.includes(needle)) + 1;

/** The loop with a changed layout, and a bit list made for it. */
function relaid(...replacements) {
  const files = loopFiles({ 'layout.yaml': replacements });
  const [{ text }] = completeBitLists(readerOf(files), (file) => file !== 'bits.csv');
  return siteOf({ ...files, 'bits.csv': text });
}

test('a crossing loop fits on a page, and its routes are derived', () => {
  const files = loopFiles();
  expect(`${files['site.yaml']}${files['layout.yaml']}`.split('\n').length).toBeLessThan(40);
  expect(problemsOf()).toEqual([]);
  expect(
    routesOf(siteOf(files)).map(
      ({ id, tracks, points }) => `${id} ${tracks} ${points.map((each) => each.id + each.lie[0])}`,
    ),
  ).toEqual([
    '1-3 AT,MT 101n',
    '1-5 AT,LT 101r',
    '3-EAST BT,ET 102n',
    '5-EAST BT,ET 102r',
    '2-4 BT,MT 102n',
    '2-6 BT,LT 102r',
    '4-WEST AT,WT 101n',
    '6-WEST AT,WT 101r',
  ]);
});

test('the demo has three interlockings, its telemetry and an override, 40 real signals and 20 sets of points, and no warning', () => {
  const { site, problems, counts } = checkSite(folderReader(DEMO));
  expect(problems).toEqual([]);
  expect(counts.interlocking).toBe(5);
  expect(counts.points).toBeGreaterThanOrEqual(20);
  expect(
    site.objects.filter(({ type }) => ['main', 'shunt', 'automatic'].includes(type)).length,
  ).toBeGreaterThanOrEqual(40);
});

test('listed routes replace the derived ones from their signal only', () => {
  const site = relaid([/$/, 'routes:\n  1L: { from: 1, to: 5, reverse: 101, class: shunt }\n']);
  expect(new Network(site).routesFrom('1')).toMatchObject([{ id: '1L', class: 'shunt', tracks: ['AT', 'LT'] }]);
  expect(routesOf(site)).toHaveLength(7);
});

test('derived main routes keep out of sidings and do not run against a one-way line', () => {
  const ids = (...changes) => routesOf(relaid(...changes)).map(({ id }) => id);
  expect(
    ids(['LT: {', 'LT: { siding: true,'], ['  1: {', '  1: { shunt: true,']).filter((id) => id.startsWith('1-')),
  ).toEqual(['1-3', '1-3(S)', '1-5(S)']);
  expect(ids(['MT: {', 'MT: { direction: right,'])).not.toContain('2-4');
});

test('names that look like numbers or booleans are kept as written', () => {
  const site = relaid(['  1: {', '  007: {'], ['  2: {', '  NO: {'], ['  3: {', '  1e3: {']);
  expect(routesOf(site).map(({ id }) => id)).toEqual(expect.arrayContaining(['007-1e3', 'NO-4']));
});

test('every problem is reported at once, each with its file, line and object', () => {
  const changes = {
    'site.yaml': [
      ['firstBit: 1', 'firstBit: 1, pulseMs: 2500, colour: red'],
      [/$/, 'timeZone: Mars/Olympus\n'],
    ],
    'layout.yaml': [
      ['3: { at: "560,0"', '3: { at: "555,0"'],
      ['6: { at: "300,60", faces: left', '6: { at: "300,60", faces: west'],
    ],
    'bits.csv': [
      [/1,indication,\d+,101NWKR\n/, ''],
      [/1,control,\d+,(102\(N\)R)/, '1,control,1,$1'],
      [/1,indication,\d+,MTKR/, '1,indication,x,MTKR'],
    ],
  };
  const files = loopFiles(changes);
  const at = (file, needle, object, message) => ({
    file,
    line: lineOf(files[file], needle),
    object,
    severity: 'error',
    message: expect.stringMatching(message),
  });
  expect(problemsOf(changes)).toEqual([
    at('layout.yaml', '101: {', '101', /lacks 101NWKR/),
    at('layout.yaml', '3: { at', '3', /no line ends at 555,0/),
    at('layout.yaml', '6: { at', '6', /faces must be left, right, up or down, not "west"/),
    at('site.yaml', 'main: {', 'main', /unknown setting "colour"/),
    at('site.yaml', 'main: {', 'main', /at most 2000 ms/),
    at('site.yaml', 'timeZone', 'timeZone', /must be a time zone/),
    at('bits.csv', 'MTKR', 'MTKR', /bit must be a whole number, not "x"/),
    at('bits.csv', '102(N)R', '102(N)R', /control 1 of station 1 is already/),
  ]);
});

test.each([
  ['site.yaml', 'format: 1', 'format: 2', /needs a newer Signaldesk/],
  ['site.yaml', 'format: 1\n', '', /format: is missing/],
  ['site.yaml', ', firstBit: 1', '', /firstBit is missing/],
  ['site.yaml', 'naming: microlok, ', '', /naming is missing/],
  ['site.yaml', 'tcp: 127.0.0.1:10001, ', '', /give one of/],
  ['site.yaml', 'link: main', 'link: mian', /no link mian/],
  ['site.yaml', 'stations: 1', 'stations: [1, 1]', /station 1 on link main already belongs/],
  ['site.yaml', 'layout: layout.yaml', 'layout: ../layout.yaml', /inside the site folder/],
  ['site.yaml', 'bits.csv', 'other.csv', /cannot read other.csv/],
  ['site.yaml', /$/, 'services:\n  - { name: X, from: MT, calls: ET, everyS: 60 }', /MT is not at one/],
  ['layout.yaml', 'points:', 'points: [', /not valid YAML/],
  ['layout.yaml', '  102: { at: "660,0" }\n', '', /its lines meet at 660,0 with no points/],
  ['layout.yaml', '"200,0" }', '"210,0" }', /points need three lines/],
  ['layout.yaml', '  2: {', '  1: {', /1: given twice; the first is at line 12/],
  ['layout.yaml', '  2: {', '  101: {', /already used at layout.yaml/],
  ['layout.yaml', '  2: {', '  2 A: {', /no spaces/],
  ['layout.yaml', '  1: {', '  1: { type: automatic,', /cannot protect points/],
  ['layout.yaml', 'at: "160,0"', 'at: 160,0', /a place in quotes/],
  [
    'layout.yaml',
    '"160,0 300,0", "200,0 260,60 300,60"',
    '"160,0 200,0", "200,0 240,-40 300,0", "200,0 240,40 300,60"',
    /which leg at 200,0 is normal/,
  ],
  ['layout.yaml', 'tracks:', 'tracks:\n  XT: { draw: "400,-50 400,30" }', /drawn across/],
  ['layout.yaml', /$/, 'routes:\n  X: { from: 1, to: 5 }', /does not reach 5; it leads to 3, EAST/],
  ['layout.yaml', /$/, 'routes:\n  X: { from: 1, to: 3, reverse: 102 }', /does not run over 102 reverse/],
  ['layout.yaml', /$/, 'routes:\n  X: { from: 1, to: 99 }', /no signal 99/],
  ['layout.yaml', /$/, 'health:\n  LOC: { covers: ZT }', /no such object/],
  ['bits.csv', /1,control,\d+,WT_SWP\(N\)\n/, '', /lacks WT_SWP\(N\)/],
  ['bits.csv', /1,indication,\d+,MTKR/, '1,indication,513,MTKR', /outside 1 to 512/],
  ['bits.csv', /1,(indication,\d+,MTKR)/, '2,$1', /no station 2/],
  ['bits.csv', /$/, '1,indication,400,MTK\n', /already has this indication/],
  ['bits.csv', /$/, '1,indication,400,WHAT\n', /no object on link main has this indication/],
  ['bits.csv', 'direction', 'way', /no header row/],
])('in %s, %s changed to %j is reported', (file, from, to, message) => {
  expect(problemsOf({ [file]: [[from, to]] }).map((problem) => problem.message)).toContainEqual(
    expect.stringMatching(message),
  );
});

test('controls that must change together cannot be on two stations', () => {
  const problems = problemsOf({
    'site.yaml': [['stations: 1', 'stations: [1, 2]']],
    'bits.csv': [[/1,(control,\d+,WT_PREP_RESET\(N\))/, '2,$1']],
  });
  expect(problems).toMatchObject([{ object: 'WT-AC', message: expect.stringContaining('one station') }]);
});

test("a signal's own cancel bit serves all its routes", () => {
  const site = siteOf(
    loopFiles({
      'bits.csv': [
        ['1-3UNR', '1UNR'],
        ['1-5UNR', 'SPARE'],
      ],
    }),
  );
  expect(site.links[0].bits.find(({ name }) => name === '1UNR').uses.map(({ object }) => object)).toEqual([
    '1-3',
    '1-5',
  ]);
});

describe('a bit list gives the same bits when saved', () => {
  const clean = loopFiles();
  const text = clean['bits.csv'];
  test.each([
    ['with a byte-order mark and CRLF', `\ufeff${text.replaceAll('\n', '\r\n')}`],
    ['as UTF-16 with tabs', iconv.encode(text.replaceAll(',', '\t'), 'utf16')],
    [
      'in a Windows code page, under a title',
      iconv.encode(`Caf\u00e9 Junction;;;\n\n${text.replaceAll(',', ';')}`, 'windows-1252'),
    ],
    [
      'with quotes, spaces and capitals',
      text
        .replace(/[^,\n]+/g, ' "$&"')
        .replace('station', 'STATION')
        .replaceAll('control', 'Control'),
    ],
    [
      'with section rows and other headings',
      text.replace('bit,name', 'Bit No.,Bit Name').replace('1,control', 'CONTROLS,,,\n1,CTL'),
    ],
    ['with blank and spare rows', `${text},,,\n\n1,control,400,SPARE\n1,control,401,\n`],
  ])('%s', (_, saved) => {
    expect(siteOf({ ...clean, 'bits.csv': saved }).links[0].bits).toEqual(siteOf(clean).links[0].bits);
  });
});

test('completing a bit list adds what a new object needs and moves nothing', () => {
  const files = loopFiles({ 'layout.yaml': [['ET: {', 'ET: { axleCounter: true,']], 'bits.csv': [['MTUSR', 'SPARE']] });
  const [{ text, added }] = completeBitLists(readerOf(files), () => true);
  expect(text.startsWith(files['bits.csv'])).toBe(true);
  expect(added).toBe(18);
  expect(checkSite(readerOf({ ...files, 'bits.csv': text })).problems).toEqual([]);
});

test('the docs show the real crossing loop', () => {
  const page = (name) => readFileSync(`${ROOT}/docs/engineer/${name}.md`, 'utf8');
  const examples = [...page('site').matchAll(/```yaml\n# (\S+)\n([^`]+)```/g)];
  expect(examples.map(([, file, text]) => [file, parse(text)])).toEqual(
    ['site.yaml', 'layout.yaml'].map((file) => [file, parse(loopFiles()[file])]),
  );
});
