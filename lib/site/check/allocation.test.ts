import { expect, test } from 'vitest';
import { edited } from '../../testing/sites';
import { messagesOf } from '../../testing/starter';
import { completeSite } from '../write/bit-lists';

const track = (name, at) => `  ${name}: { draw: "${at},0 ${at + 100},0" }\n`;
const link = (id, port) =>
  `  ${id}: { system: microlok, naming: microlok, tcp: 127.0.0.1:${port}, standby: none, bits: ${id}.csv, firstBit: 1 }\n`;
const twoSystems = (one, two) =>
  completeSite({
    'site.yaml': `format: 1\nname: Line\nlinks:\n${link('one', 1)}${link('two', 2)}interlockings:\n  AA: { link: one, stations: 1, layout: one.yaml }\n  BB: { link: two, stations: 1, layout: two.yaml }\n`,
    'one.yaml': `tracks:\n${one}`,
    'two.yaml': `tracks:\n${two}`,
  }).files;
const SIGNAL = 'signals:\n  A1: { type: automatic, at: "100,0", faces: right }\n';

test('a signal belongs in the system of its first track, unless its own list has a copy of that track', () => {
  expect(messagesOf(twoSystems(track('AT', 0), track('BT', 100) + SIGNAL))).toEqual([]);
  const split = twoSystems(track('AT', 0) + SIGNAL, track('BT', 100));
  expect(messagesOf(split)).toEqual([expect.stringMatching(/^warning: A1: .*first track BT is on link two.*7\.8\.2/)]);
  expect(
    messagesOf({ ...split, 'one.csv': edited(split['one.csv'], [/(indication,\d+,)SPARE/, '$1BTKR-2']) }).join(),
  ).not.toContain('7.8.2');
});

test('a line that has left a system does not come back to it', () => {
  expect(messagesOf(twoSystems(track('AT', 0) + track('DT', 300), track('BT', 100) + track('CT', 200)))).toEqual([
    expect.stringMatching(/^warning: AT: .*to link two at BT, and back to link one at DT.*7\.8\.2/),
  ]);
});
