/** Refuses a column that we do not read if it could change a bit's sense or place, and names the rest. */
import { cellOf } from '../../field/protocols/modbus/address';
import type { LinkDef } from '../../model/links';
import { range, unique } from '../../util/collections';
import { asNote, isNote, readsColumn, wordsOf } from './headings';
import type { BitRow } from './list';
import { isNo, isYes, readSenses } from './sense-columns';
import type { Row } from './sheets';
import { andMore, cellName, columnName, headingAt, whereIn } from './table';
import type { Reading, Table } from './table';

interface Cell {
  text: string;
  row: Row;
  bit: BitRow;
}

interface Risk {
  cells: Cell[];
  /** What the column could do, and how to say that in our own columns. */
  could: string;
}

const SENSE_HEADING = /inver|negat|polarit|\bsense\b|\bactive (low|high)|normally open/;
const FLAG_HEADING = /^(n ?c|normally closed|back|not|neg|low|reversed?|flip(ped)?|opposite)( contact)?$/;
const SENSE_CELL =
  /^(inv|invert|inverted|inverse|negated|reversed|active ?lo(w)?|negative logic|n ?c|normally closed|(n ?c|back) contact)$/;
/** Headings under which a bare "low" or "back" is a sense. */
const LEVEL_HEADING = /\b(active|logic|level|contact|true when|on when)\b/;
const PLACE_HEADING =
  /\b(byte|octet|word|offset|base|addr|address|reg|register|mask|bit (no|num|number|pos|position|index|order))\b|^bit$/;
const STATION_HEADING = /^(stn|station|slave|unit|rtu|node|drop|outstation)( (no|number|id|addr|address))?$/;
const GROUP_HEADING = /\b(card|board|slot|rack|port|module|bank|page|block|group|channel)\b/;
const DIRECTION_HEADING = /^(dir|i ?o|in out|input output|ind ctl|ind ctrl|((i ?o|bit|data) )?type)$/;
export const SENSE_WORDS = /\binver[ts]|\bnegated\b|\bactive[ -]?low\b|\bnormally closed\b|\bnegative logic\b/i;
/** A remark such as "1 = occupied" or "low when failed". */
const LEVEL_WORDS = /(^|[\s(,;])([01]|low|high)\s*(=|means\b|when\b)/i;
const WITHDRAWN = /^(deleted?|removed?|obsolete|superseded|withdrawn|not used|unused|disabled|void)$/;
const IN_USE_HEADING = /^(active|used|in use|enabled?)$/;

function senseRisk(heading: string, cells: Cell[]): Cell[] {
  const words = wordsOf(heading);
  if (SENSE_HEADING.test(words)) return cells;
  // A cell that says "inverted" beside an invert that says yes or no only explains it.
  const open = cells.filter(({ bit }) => bit.stated === undefined);
  if (FLAG_HEADING.test(words)) return open.filter(({ text }) => !isNo(text));
  return open.filter(
    ({ text }) =>
      SENSE_CELL.test(wordsOf(text)) ||
      (heading === '' && isYes(text) && text !== '1') ||
      (LEVEL_HEADING.test(words) && /^(low?|l|neg|negative|back)$/i.test(text)),
  );
}

/** Whether the numbers say only what the bit's own address does, as a Byte beside bits that count on past 8 does. */
function restates(heading: string, cells: Cell[], { modbus, firstBit }: LinkDef): boolean {
  const numbers = cells.map(({ text }) => (/^(\d+(\.0+)?|0x[\da-f]+)$/i.test(text) ? Number(text) : NaN));
  const follows = (of: (bit: BitRow) => number, firsts: number[], read = (number: number) => number): boolean =>
    firsts.some(
      (first) =>
        cells.every(({ bit }, at) => read(numbers[at] ?? NaN) === of(bit) + first) &&
        // A byte that is 1 throughout could be the first or the second.
        (first === 0 || cells.some(({ bit }) => of(bit) > 0)),
    );
  if (/\baddr/.test(heading) && follows(({ station }) => station, [0])) return true;
  if (/\bmask\b/.test(heading)) return [8, 16].some((size) => follows(({ bit }) => 2 ** (bit % size), [0]));
  if (/\b(offset|base)\b/.test(heading) && follows(() => 0, [0])) return true;
  if (/\bbit\b/.test(heading))
    return [8, 16, Infinity].some(
      (size) => follows(({ bit }) => bit % size, [0, 1]) || follows(({ bit }) => (bit % size) + firstBit, [0]),
    );
  const bytes = /\b(byte|octet)\b/.test(heading);
  if (modbus && bytes) return follows(({ bit }) => (bit & 15) >> 3, [0, 1]);
  // A reference such as 40001 starts with its table.
  if (modbus)
    return follows(
      ({ bit }) => cellOf(bit >> 4).address,
      [0, 1],
      (number) => number % 10_000,
    );
  const sizes = bytes ? [8] : /\b(word|reg|register)\b/.test(heading) ? [8, 16, 32] : [1, 8];
  return sizes.some((size) => follows(({ bit }) => Math.floor(bit / size), [0, 1]));
}

/** Whether the bits count afresh on each card or the like, so that a later card has an earlier bit. */
function restarts(cells: Cell[]): boolean {
  const numbered = cells
    .filter(({ text }) => /^\d+$/.test(text))
    .sort((a, b) => Number(a.text) - Number(b.text) || a.bit.bit - b.bit.bit);
  const last = new Map<string, number>();
  return (
    numbered.every(({ bit }) => bit.bit < 32) &&
    numbered.some(({ bit }) => {
      const key = `${bit.station} ${bit.direction}`;
      const fell = bit.bit < (last.get(key) ?? 0);
      last.set(key, bit.bit);
      return fell;
    })
  );
}

function placeRisk(heading: string, cells: Cell[], table: Table, link: LinkDef): Risk | undefined {
  const words = wordsOf(heading);
  if (STATION_HEADING.test(words)) {
    // Beside our own column, "Unit" and the like mean something else.
    const others = table.columns.includes('station') ? [] : cells;
    return {
      cells: others.filter(({ text, bit }) => /^\d+$/.test(text) && Number(text) !== bit.station),
      could: 'could put the bit on another station. If so, head it "station"',
    };
  }
  if (DIRECTION_HEADING.test(words) && !table.columns.includes('direction'))
    return {
      cells: cells.filter(({ text }) => /^(c|ctl|ctrl|controls?|commands?|o|do|out|outputs?)$/i.test(text)),
      could: 'could make the bit a control. If so, head it "direction"',
    };
  const could = `could change where the bit is. Give its whole address under ${link.modbus ? 'our own headings' : `"bit", counting on from ${link.firstBit} through the station's bytes`}`;
  if (PLACE_HEADING.test(words)) {
    const placing = cells.filter(({ text }) => /\d|^(hi|high|lo|low|upper|lower|[ml]sb|[a-f]{1,2})$/i.test(text));
    return restates(words, placing, link) ? undefined : { cells: placing, could };
  }
  return GROUP_HEADING.test(words) && restarts(cells) ? { cells, could } : undefined;
}

function judge(table: Table, at: number, reading: Reading): 'refused' | 'unread' | 'empty' {
  const { link, problems } = reading;
  const heading = headingAt(table, at);
  const filled = table.entries.flatMap(({ row, bit }) => (row.cells[at] ? { text: row.cells[at], row, bit } : []));
  const cells = filled.filter(({ text, bit }) => bit.name && !/^([-–—]|n\/a)$/i.test(text));
  const report = (severity: 'doubt' | 'warning', found: Cell[], words: string): boolean => {
    const [first] = found;
    if (!first) return false;
    const has = `has "${first.text.replace(/\s+/g, ' ').slice(0, 60)}" (${cellName(first.row, at)})${andMore(found.length)}`;
    problems[severity](
      first.bit.where,
      `column ${columnName(table, at)} is not read, but ${has}, which ${words}. ${asNote(heading)}`,
    );
    return true;
  };
  const sense = "could change the bit's sense. If so, put yes in an invert column";
  // A spare's row counts here, since a byte is often given only beside its first bit.
  const place = placeRisk(heading, filled, table, link);
  if (report('doubt', senseRisk(heading, cells), sense) || (place && report('doubt', place.cells, place.could)))
    return 'refused';
  report(
    'warning',
    cells.filter(
      ({ text, bit }) => bit.stated === undefined && !bit.active && (SENSE_WORDS.test(text) || LEVEL_WORDS.test(text)),
    ),
    sense,
  );
  report(
    'warning',
    cells.filter(({ text }) => WITHDRAWN.test(wordsOf(text)) || (IN_USE_HEADING.test(wordsOf(heading)) && isNo(text))),
    'could withdraw the bit. If so, start the row with #',
  );
  return heading || filled.length > 0 ? 'unread' : 'empty';
}

/** Where a point separates thousands, address 2.000 is not address 2. Decimals would be on the row's other numbers too. */
function checkThousands({ columns, entries }: Table, { problems }: Reading): void {
  const at = columns.indexOf('address');
  for (const { row, bit } of entries) {
    const pointed = row.cells.filter((cell) => /^\d+\.000$/.test(cell));
    if (/^[1-9]\d{0,2}\.000$/.test(row.cells[at] ?? '') && pointed.length === 1)
      problems.doubt(
        bit.where,
        `address "${row.cells[at]}" could be in thousands; write it with no point (${cellName(row, at)})`,
      );
  }
}

/** Reads the senses of each table's bits, and then reports on its other columns. Returns the columns that were read. */
export function checkColumns(tables: readonly Table[], reading: Reading): Map<Table, number[]> {
  const unread: { table: Table; name: string }[] = [];
  const read = new Map<Table, number[]>();
  for (const table of tables) {
    const ours = table.columns.flatMap((column, at) => (readsColumn(reading.link, column) ? at : []));
    const own = [...ours, ...readSenses(table, reading)];
    read.set(table, own);
    if (readsColumn(reading.link, 'address')) checkThousands(table, reading);
    const width = table.entries.reduce((most, { row }) => Math.max(most, row.cells.length), table.columns.length);
    for (const at of range(0, width)) {
      if (own.includes(at) || isNote(headingAt(table, at), reading.notes)) continue;
      if (judge(table, at, reading) === 'unread') unread.push({ table, name: columnName(table, at) });
    }
  }
  const [first] = unread;
  const names = unique(unread.map(({ name }) => name));
  if (first)
    reading.problems.warning(
      whereIn(reading, first.table.header),
      `${names.length === 1 ? `column ${names.join()} is` : `columns ${names.join(', ')} are`} not read. To say that one is only a note, end its heading with "(note)" or list it under the link's notes`,
    );
  return read;
}
