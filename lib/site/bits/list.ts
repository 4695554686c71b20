import { systems } from '../../field/systems';
import { directions } from '../model';
import type { Direction, LinkDef } from '../model';
import { schemes } from '../naming';
import type { Problems, Where } from '../problems';
import { flag } from '../values';
import { addressingOf, CellFault, wholeIn } from './addressing';
import { BrokenList, columnLetter, readSheets } from './sheets';
import type { Row, Sheets } from './sheets';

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
}

export interface BitList extends Omit<Sheets, 'rows'> {
  rows: BitRow[];
  /** Names on rows that were refused, which need not be reported as missing too. */
  refused: Set<string>;
  /** The last header's cells, as our own column names. */
  columns: string[];
}

/** Other headings for our columns. One counts only where the list lacks our own. */
const synonyms: Record<string, readonly string[]> = {
  station: ['unit'],
  address: ['register'],
  bit: ['bit no', 'bit no.', 'bit number'],
  name: ['bit name'],
};
const directionWords: Record<Direction, RegExp> = {
  indication: /^(indications?|ind)$/i,
  control: /^(controls?|ctl|ctrl)$/i,
};
/** What a spreadsheet leaves in a cell that it could not work out, or that it took for a date. */
const SPOILT = /^#(REF|N\/A|VALUE|NAME|DIV\/0|NUM|NULL|SPILL|ERROR|DATE|UNCALCULATED)[!?]?$/;

/** The columns of a link's list, in the order in which we write them. */
export const columnsOf = (link: LinkDef): string[] => ['station', 'direction', ...addressingOf(link).columns, 'name'];

function requiredColumns(link: LinkDef): string[] {
  const takesControls = !link.indicationOnly;
  const optional = [
    link.stations.length === 1 && 'station',
    !takesControls && 'direction',
    ...(addressingOf(link).optional ?? []),
  ];
  return columnsOf(link).filter((column) => !optional.includes(column));
}

function headingsIn(cells: readonly string[]): string[] {
  const given = cells.map((cell) => cell.toLowerCase());
  return given.map(
    (heading) =>
      Object.entries(synonyms).find(([ours, others]) => others.includes(heading) && !given.includes(ours))?.[0] ??
      heading,
  );
}

function readRow(row: Row, columns: readonly string[], link: LinkDef, list: BitList, problems: Problems): void {
  const cell = (column: string): string => row.cells[columns.indexOf(column)] ?? '';
  const name = /^(spare([ _]?\d+)?|\(spare\))$/i.test(cell('name')) ? '' : cell('name');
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
      problems.error(
        where,
        `${message} (${at < 0 ? `there is no ${error.column} column` : `cell ${columnLetter(at)}${row.line}`})`,
      );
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
  const invert = attempt(
    () =>
      flag.safeParse(cell('invert') || 'no').data ??
      refuse('invert', `invert must be yes, no or empty, not "${cell('invert')}"`),
  );
  const { pattern, rule } = schemes[link.naming].legal;
  attempt(() => name && !pattern.test(name) && refuse('name', rule));
  attempt(() => /^(true|false)$/.test(name) && refuse('name', `"${name}" is reserved, and cannot name a bit`));
  attempt(
    () => name && address?.module === '' && refuse('module', 'module must say which transmitter has this channel'),
  );
  if (sound && station !== undefined && direction && address)
    list.rows.push({
      where,
      station,
      direction,
      bit: address.bit,
      module: address.module,
      name,
      invert: invert ?? false,
    });
  else list.refused.add(name);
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

/** Reads a bit list. Each header row starts a table, and columns that we do not know are the engineer's own. */
export function readBitList(bytes: Buffer, link: LinkDef, problems: Problems): BitList | undefined {
  const required = requiredColumns(link);
  const words = new Set([...required, ...Object.values(synonyms).flat()]);
  const isHeader = (cells: readonly string[]): boolean =>
    cells.some((cell) => words.has(cell.toLowerCase())) &&
    required.every((column) => headingsIn(cells).includes(column));
  const whole = (line: number, message: string, sheet?: string): undefined =>
    void problems.error({ file: link.bitsFile, line, object: link.id, sheet }, message);
  let sheets: Sheets;
  try {
    sheets = readSheets(bytes, isHeader);
  } catch (error) {
    if (error instanceof BrokenList) return whole(error.line, error.message);
    throw error;
  }

  const list: BitList = { text: sheets.text, delimiter: sheets.delimiter, rows: [], refused: new Set(), columns: [] };
  const ours = [...columnsOf(link), 'invert'];
  let header: Row | undefined;
  for (const row of sheets.rows) {
    if (isHeader(row.cells)) {
      header = row;
      list.columns = headingsIn(row.cells);
      const twice = ours.find((column) => list.columns.indexOf(column) !== list.columns.lastIndexOf(column));
      if (twice) return whole(row.line, `two columns are headed ${twice}`, row.sheet);
      continue;
    }
    const [first = ''] = row.cells;
    const blank = ours.every((column) => !row.cells[list.columns.indexOf(column)]);
    const comment = first.startsWith('#') && !SPOILT.test(first);
    // A heading or a note within the table is alone in its row. A lone word under name is more likely a row half filled in.
    const [only = '', more] = row.cells.filter(Boolean);
    const named = row.cells[list.columns.indexOf('name')] === only && !/\s/.test(only);
    const caption = more === undefined && /[a-z]{3}/i.test(only) && !named && !SPOILT.test(only);
    if (header && header.sheet === row.sheet && !blank && !comment && !caption)
      readRow(row, list.columns, link, list, problems);
  }
  if (!header) {
    const lacking = ({ cells }: Row): string[] => required.filter((column) => !headingsIn(cells).includes(column));
    const [closest] = sheets.rows.toSorted((a, b) => lacking(a).length - lacking(b).length);
    const none = `no header row with ${required.join(', ')}`;
    if (!closest || lacking(closest).length === required.length) return whole(1, none);
    return whole(
      closest.line,
      `${none}; this row comes closest, and has no column headed ${lacking(closest).join(' or ')}`,
      closest.sheet,
    );
  }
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
