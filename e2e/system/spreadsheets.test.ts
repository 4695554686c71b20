import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished as cleanUp, test } from 'vitest';
import { siteOf } from '../../lib/testing/loaded';
import { hasOpenpyxl, PYTHON } from '../support/peers';
import { edited, loopFiles, readerOf, scratch } from '../../lib/testing/sites';
import { messagesOf } from '../../lib/testing/starter';
import { checkSite } from '../../lib/site/check';
import { completeBitLists } from '../../lib/site/write/bit-lists';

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
    for cell in given.get("struck", []):
        sheet[cell].font = openpyxl.styles.Font(strike=True)
    for row in given.get("hidden", []):
        sheet.row_dimensions[row].hidden = True
    for column in given.get("hiddenColumns", []):
        sheet.column_dimensions[column].hidden = True
    for cell, text in given.get("comments", {}).items():
        sheet[cell].comment = openpyxl.comments.Comment(text, "")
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
    const files = engineers();
    expect(siteOf(files).links[0].bits).toEqual(expected);
    expect(messagesOf(files)).toEqual([
      expect.stringMatching(/^warning: main, sheet Cover: this sheet is not read, since it has no header row/),
      expect.stringMatching(/^warning: main, sheet Superseded: this sheet is not read, since it is hidden/),
      expect.stringMatching(/^warning: main, sheet Indications: column "Remarks" is not read/),
    ]);
    const noted = edited(files['site.yaml'], ['bits: ', 'notes: [cover, Superseded, Remarks], bits: ']);
    expect(messagesOf({ ...files, 'site.yaml': noted })).toEqual([]);
  });

  test('names each sheet that it does not read, and replays without any of them', () => {
    const files = withWorkbook(
      { name: 'List', rows: [HEADER, ...rows] },
      {
        name: 'More',
        rows: [
          ['Bit', 'Name'],
          [1, 'control', 300, 'MT_BLK(R)'],
        ],
      },
      { name: 'History (note)', rows: [['A', 'First issue']] },
    );
    expect(messagesOf(files)).toEqual([expect.stringMatching(/sheet More: .*row 1 has no column headed direction/)]);
    const { site } = checkSite(readerOf(siteOf(files).files), { recorded: true });
    expect(site.links[0].bits).toEqual(expected);
  });

  test('refuses a struck-through bit that is in use, and tells of hidden rows and of comments on sense', () => {
    const line = (name) => rows.findIndex((row) => row[3] === name) + 2;
    const files = withWorkbook(
      { name: 'Cover (note)', rows: [['Title']] },
      {
        name: 'List',
        rows: [[...HEADER, '(note)'], ...rows.map((row) => [...row, 'x'])],
        struck: [`C${line('MTKR')}`, `C${line('SPARE')}`, `E${line('ETKR')}`],
        hidden: [line('LTKR')],
        comments: { [`D${line('ETKR')}`]: 'Inverted since 2019' },
      },
    );
    expect(messagesOf(files)).toEqual([
      expect.stringMatching(/^error: MTKR, sheet List: cell C\d+ is struck through. Start the row with #/),
      expect.stringMatching(/^warning: LTKR, sheet List: hidden rows are read like any other: LTKR\./),
      expect.stringMatching(/^warning: ETKR, sheet List: a comment on this row is not read/),
    ]);
  });

  test('does not invert by a hidden column that is not our own', () => {
    const list = [[...HEADER, 'Inverted'], [...rows[0], 'yes'], ...rows.slice(1)];
    expect(messagesOf(withWorkbook({ name: 'List', rows: list, hiddenColumns: ['E'] }))).toEqual([
      expect.stringMatching(/^error.*Inverted is a hidden or struck-through column/),
    ]);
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
