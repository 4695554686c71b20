/** Reports the sheets and rows of a list that were not read as bits, where they could matter. */
import { groupBy, unique } from '../../util/collections';
import { some } from '../format/problems';
import { isNote } from './headings';
import { SENSE_WORDS } from './other-columns';
import type { Row, Sheets } from './sheets';
import { andMore, cellName, headingAt, whereIn } from './table';
import type { Reading, Table } from './table';

/** A title, a caption or any other row that is no header, bit or comment, with the table that it belongs to. */
export interface SkippedRow {
  row: Row;
  table: Table | undefined;
}

const PLACE_WORDS =
  /\b(byte|word|offset|base address)\s*[:=]?\s*(of\s+)?\+?\d|\b(numbered|counted|start(s|ing)?) (from|at) \d|\bmsb\b|^(byte|word|offset)$/i;

/** Such words say something of all the bits beneath them. */
function checkCaption(
  text: string,
  place: string,
  at: Pick<Row, 'line' | 'sheet'>,
  table: Table,
  reading: Reading,
): void {
  const where = whereIn(reading, at);
  const said = `"${text.replace(/\s+/g, ' ').slice(0, 80)}" (${place}) is not read, but`;
  const wayOut = place.startsWith('cell') ? 'start the row with #' : "list the sheet under the link's notes";
  const station = /^(?:station|stn|slave|unit)\s*[:=#]?\s*(\d+)$/i.exec(text)?.[1];
  const explained = table.entries.some(({ bit }) => bit.invertColumn ?? bit.active ?? bit.stated !== undefined);
  if (SENSE_WORDS.test(text) && !explained)
    reading.problems.doubt(
      where,
      `${said} could change the sense of bits. If so, give them yes in an invert column; if not, ${wayOut}`,
    );
  else if (station && !table.columns.includes('station') && Number(station) !== reading.link.stations[0]?.address)
    reading.problems.doubt(
      where,
      `${said} could put bits on another station. If so, add a station column; if not, ${wayOut}`,
    );
  else if (/^byte\s*[:=#]?\s*0*[1-9]\d*$/i.test(text) && table.entries.every(({ bit }) => bit.bit < 8))
    reading.problems.doubt(
      where,
      `${said} could change where bits are. If so, count them on through the station's bytes; if not, ${wayOut}`,
    );
  else if (PLACE_WORDS.test(text))
    reading.problems.warning(where, `${said} could change where bits are. If it does not, ${wayOut}`);
}

/** A heading may run on into the next row, as "Active" above "Low", or a row may give only a Byte for those below it. */
function withHeading(text: string, at: number, row: Row, table: Table): string {
  const heading = row.line > table.header.line ? headingAt(table, at) : '';
  return /^(active|byte|word|offset)$/i.test(heading) && !/\s/.test(text) ? `${heading} ${text}` : text;
}

function checkSheets(
  { names, hidden, wide, rows }: Sheets,
  tables: readonly Table[],
  whyNot: (rows: Row[]) => string,
  reading: Reading,
): void {
  const bySheet = groupBy(rows, ({ sheet }) => sheet);
  for (const sheet of names.filter((name) => !isNote(name, reading.notes))) {
    const where = whereIn(reading, { line: 1, sheet });
    const table = tables.find(({ header }) => header.sheet === sheet);
    const own = bySheet.get(sheet) ?? [];
    const why = hidden.includes(sheet)
      ? 'it is hidden'
      : !table && own.some(({ cells }) => cells.some(Boolean)) && `it has ${whyNot(own)}`;
    if (table) checkCaption(sheet, "the sheet's name", where, table, reading);
    if (why)
      reading.problems.warning(
        where,
        `this sheet is not read, since ${why}. To say that it is only a note, end its name with "(note)" or list it under the link's notes`,
      );
    if (table && wide.includes(sheet)) reading.problems.warning(where, 'nothing beyond column GR is read');
  }
}

export function checkRows(
  sheets: Sheets,
  tables: readonly Table[],
  passed: readonly SkippedRow[],
  judges: { isBit: (cells: string[], table: Table) => boolean; whyNot: (rows: Row[]) => string },
  reading: Reading,
): void {
  const { problems, notes } = reading;
  checkSheets(sheets, tables, judges.whyNot, reading);
  const split = (text: string): string[] => text.split(/[,;\t|]/).map((cell) => cell.replaceAll('"', '').trim());
  const lost: Row[] = [];
  for (const { row, table } of passed) {
    if (!table) continue;
    // Above the header, or with other separators than it has.
    if (judges.isBit(row.cells, table) || judges.isBit(split(row.cells.join()), table)) lost.push(row);
    else
      for (const [at, text] of row.cells.entries())
        if (text && !(row.line > table.header.line && isNote(table.header.cells[at] ?? '', notes)))
          checkCaption(withHeading(text, at, row, table), cellName(row, at), row, table, reading);
  }
  if (lost[0])
    problems.warning(
      whereIn(reading, lost[0]),
      `this row looks like a bit${andMore(lost.length)}, but is not read, since it is above the header or has other separators`,
    );

  const entries = tables.flatMap((table) => table.entries.map(({ row, bit }) => ({ row, bit, table })));
  const holdsBits = (text: string, table: Table): boolean =>
    text.includes('\n') &&
    text
      .split('\n')
      .slice(1)
      .some((line) => judges.isBit(split(line), table));
  for (const { row, bit, table } of entries) {
    if (row.cells.some((text) => holdsBits(text, table)))
      problems.warning(
        bit.where,
        'a cell that ends on this line holds rows of bits, which are not read. Is a quotation mark left open?',
      );
    if (row.comments && bit.name && bit.stated === undefined && SENSE_WORDS.test(row.comments))
      problems.warning(
        bit.where,
        "a comment on this row is not read, but could change the bit's sense. Put yes or no in an invert column",
      );
  }
  const hidden = entries.filter(({ row, bit }) => row.hidden && bit.name).map(({ bit }) => bit);
  if (hidden[0])
    problems.warning(
      hidden[0].where,
      `hidden rows are read like any other: ${some(unique(hidden.map(({ name }) => name)))}. Start a row with # if it is withdrawn`,
    );
}
