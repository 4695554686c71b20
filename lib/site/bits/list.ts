import { systems } from '../../field/systems';
import type { LinkDef } from '../../model/links';
import { directions } from '../../model/objects';
import type { Direction } from '../../model/objects';
import type { Problems, Where } from '../format/problems';
import { schemes } from '../naming/scheme';
import { addressingOf, CellFault, wholeIn } from './addressing';
import { columnsOf, headingsIn, requiredColumns, synonyms } from './headings';
import { checkColumns } from './other-columns';
import { checkRows } from './other-rows';
import type { SkippedRow } from './other-rows';
import { BrokenList, csvOf, readSheets } from './sheets';
import type { Row, Sheets } from './sheets';
import { cellName, whereIn } from './table';
import type { Reading, Table } from './table';

export interface BitRow {
  where: Where;
  station: number;
  direction: Direction;
  /** As the field layer numbers it. */
  bit: number;
  module?: string;
  /** Empty for a spare. */
  name: string;
  invert: boolean;
  /** Whether its table has a column for inversion, and what its own cell says, if anything. */
  invertColumn?: true;
  stated?: boolean;
  /** The column that says that it is inverted, unless our own `invert` says so. */
  invertedBy?: { heading: string; place: string };
  /** The level at which a column such as Active Low has it active. What that means depends on its function. */
  active?: { low: boolean; heading: string; place: string };
  /** The first of its cells that is struck through. */
  struck?: string;
}

export interface BitList extends Pick<Sheets, 'text' | 'delimiter'> {
  rows: BitRow[];
  /** Names on rows that were refused, which need not be reported as missing too. */
  refused: Set<string>;
  /** The last header's cells, as our own column names. */
  columns: string[];
}

const directionWords: Record<Direction, RegExp> = {
  indication: /^(indications?|ind)$/i,
  control: /^(controls?|ctl|ctrl)$/i,
};
/** What a spreadsheet leaves in a cell that it could not work out, or that it took for a date. */
const SPOILT = /^#(REF|N\/A|VALUE|NAME|DIV\/0|NUM|NULL|SPILL|ERROR|DATE|UNCALCULATED)[!?]?$/;

function nameIn({ cells }: Row, columns: readonly string[]): string {
  const name = cells[columns.indexOf('name')] ?? '';
  return /^(spare([ _]?\d+)?|\(spare\))$/i.test(name) ? '' : name;
}

function readRow(
  row: Row,
  columns: readonly string[],
  link: LinkDef,
  complain: (where: Where, message: string) => void,
): BitRow | undefined {
  const cell = (column: string): string => row.cells[columns.indexOf(column)] ?? '';
  const name = nameIn(row, columns);
  const where = { file: link.bitsFile, line: row.line, object: name || 'SPARE', sheet: row.sheet };
  let sound = true;
  const attempt = <T>(read: () => T): T | undefined => {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof CellFault)) throw error;
      const at = columns.indexOf(error.column);
      const message = SPOILT.test(cell(error.column))
        ? `${error.column} is ${cell(error.column) === '#DATE' ? 'stored as a date' : `a formula with no value (${cell(error.column)})`}; type it as text`
        : error.message;
      complain(where, `${message} (${at < 0 ? `there is no ${error.column} column` : cellName(row, at)})`);
      sound = false;
      return undefined;
    }
  };
  const refuse = (column: string, message: string): never => {
    throw new CellFault(column, message);
  };

  const station = attempt(() => {
    const address = columns.includes('station')
      ? wholeIn('station', cell('station'), 0, 999_999)
      : link.stations[0]?.address;
    return link.stations.some((each) => each.address === address)
      ? address
      : refuse('station', `link ${link.id} has no station ${address}`);
  });
  const direction = attempt(
    () =>
      directions.find((each) => directionWords[each].test(columns.includes('direction') ? cell('direction') : each)) ??
      refuse('direction', `direction must be indication or control, not "${cell('direction')}"`),
  );
  const address = attempt(() => addressingOf(link).read(cell, direction ?? 'indication'));
  const { pattern, rule } = schemes[link.naming].legal;
  attempt(() => name && !pattern.test(name) && refuse('name', rule));
  attempt(() => /^(true|false)$/.test(name) && refuse('name', `"${name}" is reserved, and cannot name a bit`));
  attempt(
    () => name && address?.module === '' && refuse('module', 'module must say which transmitter has this channel'),
  );
  if (!sound || station === undefined || !direction || !address) return undefined;
  return { where, station, direction, bit: address.bit, module: address.module, name, invert: false };
}

/** Drops the rows that repeat an address, or a name within one interlocking. */
function withoutDuplicates(list: BitList, link: LinkDef, problems: Problems): BitRow[] {
  const addressing = addressingOf(link);
  const taken = new Map<string, BitRow>();
  const lineOf = ({ where }: BitRow): string => `line ${where.line}${where.sheet ? ` of sheet ${where.sheet}` : ''}`;
  return list.rows.filter((row) => {
    const place = addressing.describe(row.bit).replace(/^bit /, `${row.direction} `);
    const address = `${place} of station ${row.station}`;
    const named = `${link.stations.find((each) => each.address === row.station)?.interlocking}: ${row.name}`;
    const [sameAddress, sameName] = [taken.get(address), taken.get(named)];
    const fault =
      (sameAddress && `${address} is already ${sameAddress.name || 'listed'}, at ${lineOf(sameAddress)}`) ||
      (sameName && `the name is already used at ${lineOf(sameName)}`);
    if (fault) {
      problems.error(row.where, fault);
      list.refused.add(row.name);
      return false;
    }
    taken.set(address, row);
    if (row.name) taken.set(named, row);
    return true;
  });
}

function isCaption(row: Row, columns: readonly string[]): boolean {
  // A heading or a note within the table is alone in its row. A lone word under name is more likely a row half filled in.
  const [only = '', more] = row.cells.filter(Boolean);
  const named = row.cells[columns.indexOf('name')] === only && !/\s/.test(only);
  return more === undefined && /[a-z]{3}/i.test(only) && !named && !SPOILT.test(only);
}

/** Reads a bit list. Each header row starts a table. Whatever is not read is reported. */
export function readBitList(bytes: Uint8Array, reading: Reading): BitList | undefined {
  const { link, problems } = reading;
  const required = requiredColumns(link);
  const words = new Set([...required, ...Object.values(synonyms).flat()]);
  const lacking = ({ cells }: Pick<Row, 'cells'>): string[] => {
    const headings = headingsIn(cells);
    return required.filter((column) => !headings.includes(column));
  };
  const isHeader = (cells: string[]): boolean =>
    cells.some((cell) => words.has(cell.toLowerCase())) && lacking({ cells }).length === 0;
  const closestOf = (rows: readonly Row[]): Row | undefined =>
    rows
      .filter(({ cells }) => cells.some((cell) => words.has(cell.toLowerCase())))
      .sort((a, b) => lacking(a).length - lacking(b).length)[0];
  const none = `no header row with ${required.join(', ')}`;
  const whole = (line: number, message: string, sheet?: string): undefined =>
    void problems.error(whereIn(reading, { line, sheet }), message);
  let sheets: Sheets;
  try {
    sheets = readSheets(bytes, isHeader);
  } catch (error) {
    if (error instanceof BrokenList) return whole(error.line, error.message);
    throw error;
  }

  const list: BitList = { text: sheets.text, delimiter: sheets.delimiter, rows: [], refused: new Set(), columns: [] };
  const ours = [...columnsOf(link), 'invert'];
  const isBit = (cells: string[], { columns }: Table): boolean =>
    readRow({ line: 0, cells }, columns, link, () => undefined) !== undefined;
  const tables: Table[] = [];
  const passed: SkippedRow[] = [];
  /** Rows that would pass for bits of the sheet before, once the sheets are joined as text. */
  const lookalikes = new Set<Row>();
  for (const row of sheets.rows) {
    if (isHeader(row.cells)) {
      const columns = headingsIn(row.cells);
      const twice = ours.find((column) => columns.indexOf(column) !== columns.lastIndexOf(column));
      if (twice) return whole(row.line, `two columns are headed ${twice}`, row.sheet);
      tables.push({ header: row, columns, entries: [] });
      list.columns = columns;
      continue;
    }
    const [first = ''] = row.cells;
    if (!row.cells.some(Boolean) || (first.startsWith('#') && !SPOILT.test(first))) continue;
    const last = tables.at(-1);
    const table = last?.header.sheet === row.sheet ? last : undefined;
    if (last && !table && isBit(row.cells, last)) lookalikes.add(row);
    if (!table || ours.every((column) => !row.cells[table.columns.indexOf(column)]) || isCaption(row, table.columns)) {
      passed.push({ row, table });
      continue;
    }
    // A journal keeps a workbook as text, in which a sheet of notes runs on from the table before it.
    const bit = readRow(row, table.columns, link, (where, message) => problems.doubt(where, message));
    if (bit) table.entries.push({ row, bit });
    else list.refused.add(nameIn(row, table.columns));
  }
  if (tables.length === 0) {
    const closest = closestOf(sheets.rows);
    if (!closest) return whole(1, none);
    return whole(
      closest.line,
      `${none}; this row comes closest, and has no column headed ${lacking(closest).join(' or ')}`,
      closest.sheet,
    );
  }
  if (lookalikes.size > 0)
    list.text = csvOf(sheets.rows.map((row) => (lookalikes.has(row) ? { cells: ['#', ...row.cells] } : row)));

  for (const [{ entries }, read] of checkColumns(tables, reading)) {
    for (const { row, bit } of entries) {
      const at = row.struck?.find((column) => read.includes(column));
      if (at !== undefined) bit.struck = cellName(row, at);
      list.rows.push(bit);
    }
  }
  // A title belongs to the first table of its sheet.
  for (const each of passed) each.table ??= tables.find(({ header }) => header.sheet === each.row.sheet);
  const whyNot = (rows: Row[]): string => {
    const closest = closestOf(rows);
    return closest ? `${none} (row ${closest.line} has no column headed ${lacking(closest).join(' or ')})` : none;
  };
  checkRows(sheets, tables, passed, { isBit, whyNot }, reading);
  list.rows = withoutDuplicates(list, link, problems);
  if (link.indicationOnly && systems[link.system].controls !== 'none') {
    const control = list.rows.find(({ direction, name }) => direction === 'control' && name);
    if (control)
      problems.warning(
        control.where,
        `link ${link.id} is for indications only, so this and every other control is left out`,
      );
    list.rows = list.rows.filter(({ direction }) => direction === 'indication');
  }
  return list;
}
