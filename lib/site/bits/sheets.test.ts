import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished as cleanUp, test } from 'vitest';
import { siteOf } from '../../testing/loaded';
import { hasOpenpyxl, PYTHON } from '../../testing/peers';
import { loopFiles, readerOf, scratch } from '../../testing/sites';
import { messagesOf } from '../../testing/starter';
import { completeBitLists } from './allocate';

const clean = loopFiles();
const expected = siteOf(clean).links[0].bits;
const rows = clean['bits.csv']
  .trim()
  .split('\n')
  .slice(1)
  .map((line) => line.split(',').map((cell) => (/^\d+$/.test(cell) ? Number(cell) : cell)));
const HEADER = ['Station', ' DIRECTION ', 'Bit', 'Name'];

const WRITE = `
import datetime, json, sys, openpyxl
book = openpyxl.Workbook()
book.remove(book.active)
for given in json.load(sys.stdin):
    sheet = book.create_sheet(given["name"])
    for row in given["rows"]:
        sheet.append([datetime.date(2026, 3, 1) if cell == "DATE" else cell for cell in row])
    if "merge" in given:
        sheet.merge_cells(given["merge"])
    sheet.sheet_state = given.get("state", "visible")
book.save(sys.argv[1])
`;

/** The crossing loop, with its list in a workbook that another program wrote. */
function withWorkbook(...sheets) {
  const path = join(scratch(cleanUp), 'bits.xlsx');
  expect(spawnSync(PYTHON, ['-c', WRITE, path], { input: JSON.stringify(sheets), encoding: 'utf8' })).toMatchObject({
    status: 0,
  });
  return { ...loopFiles({ 'site.yaml': [['bits.csv', 'bits.xlsx']] }), 'bits.xlsx': readFileSync(path) };
}

describe.skipIf(!hasOpenpyxl())('a workbook', () => {
  const of = (direction) => rows.filter((row) => row[1] === direction);
  const engineers = () =>
    withWorkbook(
      { name: 'Cover', rows: [['Wattle Creek bit list'], ['Name', 'Checked'], ['Revision', 3]] },
      {
        name: 'Indications',
        merge: `A4:A${of('indication').length + 3}`,
        rows: [
          ['Wattle Creek – indications'],
          [],
          [...HEADER, 'Remarks'],
          ...of('indication').map(([station, direction, bit, name]) => [
            station,
            direction,
            bit,
            ` ${name}\u00a0`,
            'Café, "checked"',
          ]),
        ],
      },
      {
        name: 'Controls',
        rows: [
          ['Name', 'Bit', 'Direction', 'Station'],
          [],
          ['Route controls'],
          ...of('control').map((row) => row.toReversed().map(String)),
        ],
      },
      { name: 'Superseded', state: 'hidden', rows: [HEADER, [1, 'indication', 1, 'OLD']] },
    );

  test('gives the same bits with a cover, titles, merged cells, stray spaces and a sheet for each direction', () => {
    expect([messagesOf(engineers()), siteOf(engineers()).links[0].bits]).toEqual([[], expected]);
  });

  test('is kept by the site as text, which gives the same bits again', () => {
    expect(siteOf(siteOf(engineers()).files).links[0].bits).toEqual(expected);
  });

  test.each([
    [[1, 'indication', 'x', 'ZZ'], 'ZZ, sheet List: bit must be a whole number, not "x" (cell C3)'],
    [[1, 'indication', 200.5, 'ZZ'], 'ZZ, sheet List: bit must be a whole number, not "200.5" (cell C3)'],
    [
      [1, 'indication', '=C2+199', 'ZZ'],
      'ZZ, sheet List: bit is a formula with no value (#UNCALCULATED); type it as text (cell C3)',
    ],
    [[1, 'indication', 200, 'DATE'], '#DATE, sheet List: name is stored as a date; type it as text (cell D3)'],
    [
      ['#REF!', 'indication', 200, 'ZZ'],
      'ZZ, sheet List: station is a formula with no value (#REF!); type it as text (cell A3)',
    ],
  ])('with the row %j names the cell', (row, message) => {
    expect(messagesOf(withWorkbook({ name: 'List', rows: [HEADER, rows[0], row, ...rows.slice(1)] }))).toEqual([
      `error: ${message}`,
    ]);
  });

  test('that is cut short is an error', () => {
    const files = engineers();
    expect(messagesOf({ ...files, 'bits.xlsx': files['bits.xlsx'].subarray(0, 900) })).toEqual([
      expect.stringMatching(/^error: main: not a workbook/),
    ]);
  });

  test('is never written to', () => {
    const files = withWorkbook({ name: 'List', rows: [HEADER, ...rows.filter((row) => row[3] !== 'MTKR')] });
    expect(() => completeBitLists(readerOf(files), () => true)).toThrow(/never written to.*MTKR/);
  });
});
