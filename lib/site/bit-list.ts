import { parse } from 'csv-parse/sync';
import { messageOf } from '../errors';
import type { Direction } from './model';
import type { Problems, Where } from './problems';
import { flag } from './values';

export interface BitRow {
  where: Where;
  station: number;
  direction: Direction;
  /** As written, counted from the link's `firstBit`. */
  bit: number;
  /** Empty for a spare. */
  name: string;
  invert: boolean;
}

export interface BitList {
  rows: BitRow[];
  /** Names on rows that were refused, which need not be reported as missing too. */
  refused: Set<string>;
  /** The header's cells in lower case, and what separates them. */
  columns: string[];
  delimiter: string;
}

export const COLUMNS = ['station', 'direction', 'bit', 'name'];
const BIT_NAME = /^[A-Za-z0-9_()-]+$/;

const cellsOf = (line: string, delimiter: string): string[] =>
  line.split(delimiter).map((cell) => cell.replaceAll('"', '').trim().toLowerCase());
const wholeNumber = (cell: string): number => (/^\d{1,6}(\.0+)?$/.test(cell) ? Number(cell) : NaN);

/** Reads a bit list. Whatever stands above its header is a title; columns that we do not know are the engineer's own. */
export function readBitList(file: string, text: string, link: string, problems: Problems): BitList | undefined {
  const lines = text.split('\n');
  const delimiterOf = (line: string): string | undefined =>
    [',', ';', '\t', '|'].find((each) => COLUMNS.every((column) => cellsOf(line, each).includes(column)));
  const headerAt = lines.findIndex(delimiterOf);
  const header = lines[headerAt] ?? '';
  const delimiter = delimiterOf(header);
  if (!delimiter)
    return void problems.error({ file, line: 1, object: link }, `no header row with ${COLUMNS.join(', ')}`);
  const columns = cellsOf(header, delimiter);
  const twice = [...COLUMNS, 'invert'].find((column) => columns.indexOf(column) !== columns.lastIndexOf(column));
  if (twice) return void problems.error({ file, line: headerAt + 1, object: link }, `two columns are headed ${twice}`);

  let records: { record: string[]; info: { lines: number } }[];
  try {
    const options = { delimiter, info: true, relax_column_count: true, relax_quotes: true, ltrim: delimiter !== '\t' };
    records = parse(lines.slice(headerAt + 1).join('\n'), options) as unknown as typeof records;
  } catch (error) {
    const line = headerAt + 1 + ((error as { lines?: number }).lines ?? 1);
    return void problems.error({ file, line, object: link }, `not valid CSV: ${messageOf(error).split(':')[0]}`);
  }

  const list: BitList = { rows: [], refused: new Set(), columns, delimiter };
  for (const { record, info } of records) {
    const cell = (column: string): string => record[columns.indexOf(column)]?.trim() ?? '';
    const repeatsHeader = COLUMNS.every((column) => cell(column).toLowerCase() === column);
    if (repeatsHeader || COLUMNS.every((column) => !cell(column)) || record[0]?.startsWith('#')) continue;
    const name = /^spare$/i.test(cell('name')) ? '' : cell('name');
    const where = { file, line: headerAt + 1 + info.lines, object: name || 'SPARE' };
    const [station, bit] = [wholeNumber(cell('station')), wholeNumber(cell('bit'))];
    const direction = (['indication', 'control'] as const).find((each) => each === cell('direction').toLowerCase());
    const invert = flag.safeParse(cell('invert') || 'no').data;
    const faults = [
      Number.isNaN(station) && `station must be a whole number, not "${cell('station')}"`,
      Number.isNaN(bit) && `bit must be a whole number, not "${cell('bit')}"`,
      !direction && `direction must be indication or control, not "${cell('direction')}"`,
      invert === undefined && `invert must be yes, no or empty, not "${cell('invert')}"`,
      name && !BIT_NAME.test(name) && 'a bit name has only letters, digits and - _ ( ), with no spaces',
    ].filter((fault): fault is string => Boolean(fault));
    for (const fault of faults) problems.error(where, fault);
    if (faults.length > 0 || !direction) list.refused.add(name);
    else list.rows.push({ where, station, direction, bit, name, invert: invert ?? false });
  }
  return list;
}
