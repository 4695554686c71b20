/** Each reader is given good input with seeded damage. It may refuse that with a message, and may do nothing worse. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readLine } from '../client/command-line';
import { Desk } from '../client/desk';
import { Store } from '../client/store';
import { readSop } from '../features/describer/settings/sop';
import { decodeFrame, encodeFrame } from '../field/protocols/describer/framing';
import { readRecording } from '../field/protocols/feed/messages';
import { decodeCapture } from '../field/protocols/genisys/capture';
import * as genisys from '../field/protocols/genisys/frame';
import { decodeModbus } from '../field/protocols/modbus/capture';
import * as modbus from '../field/protocols/modbus/framing';
import { importTs2 } from '../importers/ts2/import';
import { dialects, framings } from '../model/link-settings';
import { parseLogic } from '../model/pattern';
import { dataPath, hasData } from '../testing/data';
import { td } from '../testing/feed';
import { DEMO, LAYOUTS, loopFiles } from '../testing/sites';
import { InputError } from '../util/errors';
import { parseTime } from '../util/time/zone';
import { checkSite } from './check';
import { loadSite } from './read/folder';

import '../../components/features';

const SCALE = import.meta.env.MODE === 'long' ? 20 : 1;
const ODD = [
  '',
  '0',
  '-1',
  '1e999',
  '99999999999',
  'null',
  '[]',
  '{}',
  '""',
  '__proto__',
  'constructor',
  '\n',
  '\0',
  '\ud800',
];

/** Replaces, repeats or swaps a few of a text's words and signs. */
function damaged(text) {
  const parts = text.match(/[\w.-]+|[^]/g);
  const place = fc.nat(parts.length - 1);
  const word = fc.oneof(
    fc.constantFrom(...ODD),
    place.map((at) => parts[at]),
    fc.string({ maxLength: 4 }),
  );
  return fc.array(fc.tuple(fc.noBias(place), word), { minLength: 1, maxLength: 3 }).map((edits) => {
    const copy = [...parts];
    for (const [at, put] of edits) copy[at] = put;
    return copy.join('');
  });
}

async function survives(text, read, runs) {
  await read(text);
  const attempt = async (input) => {
    try {
      await read(input);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  };
  await expect(
    fc.assert(fc.asyncProperty(damaged(text), attempt), { seed: 8, numRuns: runs * SCALE, endOnFailure: true }),
  ).resolves.toBeUndefined();
}

const hexLines = (...frames) =>
  frames
    .map((bytes, t) =>
      JSON.stringify({
        t,
        dir: t % 2 ? 'in' : 'out',
        hex: Buffer.from(bytes).toString('hex').replace(/../g, '$& ').trim(),
      }),
    )
    .join('\n');
const pdus = [
  [4, 0, 0, 0, 1],
  [4, 2, 1, 2],
  [16, 0, 1, 0, 1, 2, 0, 5],
  [16, 0, 1, 0, 1],
].map((pdu) => ({ unit: 1, id: 1, pdu: Buffer.from(pdu) }));
const desk = new Desk(new Store(loadSite(DEMO)), {}, { name: 'pat', role: 'signaller' });
const fromLoop = (name) => [
  `a site's ${name}`,
  loopFiles()[name],
  (text) => checkSite((file) => Buffer.from({ ...loopFiles(), [name]: text }[file] ?? '')),
  100,
];
const demoFile = (name) => readFileSync(join(DEMO, name), 'utf8');
const sop = {
  id: 'AA',
  mappings: {
    '0A': {
      0: { type: 'SIG', berth: '0001', set_state: 'OFF' },
      1: { type: 'RTE', from_berth: '0001', to_berth: '0003' },
    },
  },
};
const feed = [
  td('CA', 'AA', { from: '0001', to: '0003', descr: '1A23' }, 1),
  td('SG', 'AA', { address: 'FE', data: '01020304' }, 2),
];

test.each([
  ...['site.yaml', 'layout.yaml', 'bits.csv'].map(fromLoop),
  [
    "the demo's site.yaml",
    demoFile('site.yaml'),
    (text) => checkSite((file) => Buffer.from(file === 'site.yaml' ? text : demoFile(file))),
    15,
  ],
  ['a SOP table', JSON.stringify(sop), readSop, 1000],
  ['a recording of the feed', JSON.stringify(feed), readRecording, 1000],
  ...dialects.map((dialect) => [
    `a ${dialect} GENISYS capture`,
    hexLines(
      ...[0xfc, 0xf2].map((header) =>
        genisys.encodeFrame(
          genisys.frame(header, 1, [
            [0, 0xf6],
            [1, 2],
          ]),
          dialect,
        ),
      ),
    ),
    (text) => decodeCapture(text, dialect),
    1000,
  ]),
  ...framings.map((framing) => [
    `a Modbus ${framing} capture`,
    hexLines(...pdus.map((frame) => modbus.encodeFrame(frame, framing))),
    (text) => decodeModbus(text, framing),
    1000,
  ]),
  ["a bit's logic", 'A & !B | C', parseLogic, 1000],
  ['a time', '2026-12-20 14:05:30.250+11:00', (text) => parseTime(text, 'Australia/Sydney'), 1000],
  ...['1 3 11', 'P2 block rail @Lee', 'interpose 5 1A23', 'worksite P1 DF'].map((line) => [
    `the command "${line}"`,
    line,
    (text) => readLine(text, desk),
    300,
  ]),
])('damage to %s is refused or read, and never crashes', { timeout: 60_000 * SCALE }, (_, text, read, runs) =>
  survives(text, read, runs),
);

test.skipIf(!hasData)('damage to a TS2 layout is refused or read, and never crashes', { timeout: 60_000 * SCALE }, () =>
  survives(
    JSON.stringify(JSON.parse(readFileSync(dataPath(LAYOUTS.drain), 'utf8'))),
    (text) => importTs2(Buffer.from(text), 10001),
    40,
  ),
);

test('no frame of Modbus RTU or of the describer is accepted with one or two bits wrong', () => {
  const rtu = modbus.encodeFrame(pdus[1], 'rtu');
  const line = Buffer.from(
    encodeFrame({ session: 1, heard: 2, count: 3, message: { type: 'CC', to: '0001', description: '1A23' } }).trim(),
  );
  for (const [good, read] of [
    [rtu, (bytes) => modbus.rtuFrameAt(bytes, 0, 4)],
    [line, (bytes) => decodeFrame(bytes.toString('latin1'))],
  ]) {
    expect(read(good)).toBeDefined();
    const accepted = [];
    for (let first = 0; first < good.length * 8; first++)
      for (let second = 0; second <= first; second++) {
        const bytes = Buffer.from(good);
        for (const bit of new Set([first, second])) bytes[bit >> 3] ^= 1 << (bit & 7);
        if (read(bytes)) accepted.push([first, second]);
      }
    expect(accepted).toEqual([]);
  }
});
