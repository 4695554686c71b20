import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { expect, onTestFinished as cleanUp, test, vi } from 'vitest';
import { loadSite } from '../site/read/folder';
import { edited, loopFiles, scratch, writeFiles } from '../testing/sites';
import { grownFiles } from '../testing/starter';
import { check, writeBits } from './check';

async function printed(action) {
  const log = vi.spyOn(console, 'log').mockImplementation(() => undefined);
  await action();
  const text = log.mock.calls.join('\n');
  log.mockRestore();
  return text;
}
const folderOf = (files) => writeFiles(scratch(cleanUp), files);
const bitsOf = async (files) =>
  JSON.parse(await printed(() => check(folderOf(files), { bits: true, json: true }))).bits;

test('check --bits gives each address from 0, and the level that means what', async () => {
  const files = loopFiles({
    'bits.csv': [
      [',name', ',name,Inverted'],
      [/\d+,MTKR/, '202,MTKR,yes'],
    ],
  });
  expect((await bitsOf(files)).find(({ name }) => name === 'MTKR')).toEqual({
    link: 'main',
    station: 1,
    direction: 'indication',
    name: 'MTKR',
    inverted: true,
    bit: 201,
    assumed: false,
    uses: ['MT.clear'],
    level: 0,
    means: 'Unoccupied',
  });
  const table = await printed(() => check(folderOf(files), { bits: true }));
  expect(table).toMatch(/^1 +indication +bit 202 +byte 25 bit 1 +MTKR +yes +MT.clear +0 = Unoccupied$/m);
  expect(table).toMatch(/1ECK .*1 = Lamps proved +\[assumed\]$/m);
});

test('check --bits gives a Modbus bit within its register', async () => {
  const files = grownFiles({ system: 'kingfisher', protocol: 'modbus-tcp' });
  files['bits.csv'] = edited(files['bits.csv'], [/input register,\d+,\d+,MTKR/, 'holding register,70,9,MTKR']);
  expect((await bitsOf(files)).find(({ name }) => name === 'MTKR')).toMatchObject({
    table: 'holding',
    address: 70,
    bit: 9,
  });
});

test.each([
  ['microlok', 'F_FIRE_ALARM', true],
  ['ssi', 'LFFIREALARM', true],
  ['westrace', 'RFSFA-FIREALMK', true],
  [{ system: 'microlok', naming: 'principles' }, 'FFIREK', false],
])('in %j, that the sense of %s is assumed is %j', async (system, name, assumed) => {
  const bits = await bitsOf(grownFiles(system, { equipment: ['F: { type: fire }'] }));
  expect(bits.find((bit) => bit.name === name)).toMatchObject({ assumed, level: 1, means: 'No fire' });
});

test.each([
  ['UTF-8 with a mark and CRLF', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
  ['UTF-16', (text) => iconv.encode(text, 'utf16')],
  ['a Windows code page, with no last line ending', (text) => iconv.encode(text.trimEnd(), 'windows-1252')],
])("bits keeps every byte of a list in %s, with the engineer's own columns", async (_, save) => {
  const files = loopFiles({
    'layout.yaml': [['ET: {', 'ET: { axleCounter: true,']],
    'bits.csv': [
      [/\n(?=1)/g, '\nCafé,n/a,'],
      ['Café,n/a,', 'Café,x,'],
      [/^/, 'Remarks,Active High,'],
    ],
  });
  const before = save(files['bits.csv']);
  const folder = folderOf({ ...files, 'bits.csv': before });
  expect(await printed(() => writeBits(folder))).toMatch(/^Added 1\d bits/);
  expect(readFileSync(join(folder, 'bits.csv')).subarray(0, before.length)).toEqual(before);
  const warn = vi.fn();
  expect(loadSite(folder, warn).objects.find(({ id }) => id === 'ET-AC').controls).toContain('ureR');
  expect(warn.mock.calls).toContainEqual([
    expect.stringMatching(/bits.csv:1: warning: main: column "Remarks" is not read/),
  ]);
});
