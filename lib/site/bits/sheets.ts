/** Turns a bit list's file, CSV or workbook, into rows of cells. */
import { bytesToHex } from '@noble/hashes/utils.js';
import { loadXlsx } from '#xlsx';
import type * as Xlsx from '@e965/xlsx';
import { parse } from '#csv';
import { InputError, messageOf } from '../../util/errors';
import { decodeText } from '../../util/text';
import { isPartlyStruck, struckCells } from './struck';

const DELIMITERS = [',', ';', '\t', '|'];
const MAX_ROWS = 200_000;
const MAX_COLUMNS = 200;

export interface Row {
  /** The line of a CSV file, or the row of a sheet, from 1. */
  line: number;
  sheet?: string;
  cells: string[];
  /** These are a workbook's alone. `struck` has the columns of the cells that are struck through. */
  hidden?: boolean;
  hiddenColumns?: number[];
  struck?: number[];
  comments?: string;
}

export interface Sheets {
  rows: Row[];
  /** The list as text, which reads back to the same rows. */
  text: string;
  /** Undefined for a workbook. */
  delimiter: string | undefined;
  /** A workbook's sheets; those that are hidden, which give no rows; and those with more columns than are read. */
  names: string[];
  hidden: string[];
  wide: string[];
}

/** An error in a list's file that leaves none of it readable. */
export class BrokenList extends InputError {
  constructor(
    message: string,
    readonly line = 1,
  ) {
    super(message);
  }
}

export const columnLetter = (index: number): string =>
  (index >= 26 ? columnLetter(Math.floor(index / 26) - 1) : '') + String.fromCharCode(65 + (index % 26));

/** An xlsx file is a zip archive. The old xls format, and an xlsx with a password, start with the other mark. */
const isWorkbook = (bytes: Uint8Array): boolean => ['504b0304', 'd0cf11e0'].includes(bytesToHex(bytes.subarray(0, 4)));

function textOf(cell: Xlsx.CellObject | undefined): string {
  if (cell?.f && (cell.v === undefined || cell.t === 'z')) return '#UNCALCULATED';
  if (cell?.v === undefined) return '';
  // A name such as 1-3 that the spreadsheet has made into a date must not pass for a number.
  if (cell.v instanceof Date) return '#DATE';
  if (cell.t === 'e') return cell.w ?? '#ERROR';
  return String(cell.t === 'n' && /^0\d+$/.test(cell.w ?? '') ? cell.w : cell.v).trim();
}

/** A workbook's rows as CSV. */
export function csvOf(rows: readonly Pick<Row, 'cells'>[]): string {
  const quoted = (cell: string): string => (/[",\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  return rows.map(({ cells }) => `${cells.map(quoted).join(',')}\n`).join('');
}

function readWithFormats(xlsx: typeof Xlsx, bytes: Uint8Array): Xlsx.WorkBook {
  const options = { dense: true, cellDates: true, sheetStubs: true, sheetRows: MAX_ROWS + 1 };
  try {
    return xlsx.read(bytes, { ...options, cellStyles: true, bookFiles: true });
  } catch {
    // SheetJS throws on a theme that it does not understand, which is no reason to refuse the cells.
    return xlsx.read(bytes, options);
  }
}

function readWorkbook(bytes: Uint8Array): Sheets {
  const xlsx = loadXlsx();
  let book: Xlsx.WorkBook;
  try {
    book = readWithFormats(xlsx, bytes);
  } catch (error) {
    throw new BrokenList(`not a workbook that can be read: ${messageOf(error)}`);
  }
  const hidden = book.SheetNames.filter((_, index) => book.Workbook?.Sheets?.[index]?.Hidden);
  const wide: string[] = [];
  const rows = book.SheetNames.flatMap((sheet, index): Row[] => {
    const {
      '!data': data = [],
      '!merges': merges = [],
      '!rows': formats = [],
      '!cols': columns = [],
    } = book.Sheets[sheet] ?? {};
    if (hidden.includes(sheet)) return [];
    if (data.length > MAX_ROWS) throw new BrokenList(`sheet ${sheet} has more than ${MAX_ROWS} rows`);
    const grid = Array.from(data, (cells: Xlsx.CellObject[] | undefined) =>
      Array.from(cells?.slice(0, MAX_COLUMNS) ?? [], textOf),
    );
    // A cell that is merged down several rows, as a station often is, counts for each of them.
    for (const { s: first, e: last } of merges.filter(({ s, e }) => s.c === e.c && s.c < MAX_COLUMNS)) {
      for (const cells of grid.slice(first.r + 1, last.r + 1)) cells[first.c] = grid[first.r]?.[first.c] ?? '';
    }
    if (data.some((cells) => cells.slice(MAX_COLUMNS).some(textOf))) wide.push(sheet);
    const hiddenColumns = columns.flatMap((column, at) => (column.hidden ? at : []));
    const struck = struckCells(book, index);
    return grid.map((cells, at) => ({
      line: at + 1,
      sheet,
      cells: Array.from(cells, (cell?: string) => cell ?? ''),
      hidden: formats[at]?.hidden,
      hiddenColumns,
      struck: cells.flatMap((text, column) =>
        text && (struck.has(`${columnLetter(column)}${at + 1}`) || isPartlyStruck(data[at]?.[column])) ? column : [],
      ),
      comments: data[at]?.flatMap((cell?: Xlsx.CellObject) => cell?.c?.map(({ t }) => t) ?? []).join(' '),
    }));
  });
  return { rows, text: csvOf(rows), delimiter: undefined, names: book.SheetNames, hidden, wide };
}

/** Whatever stands above the header is a title, which need not even be valid CSV. */
function readCsv(text: string, isHeader: (cells: string[]) => boolean): Sheets {
  const lines = text.split('\n');
  const delimiterOf = (line: string): string | undefined =>
    DELIMITERS.find((each) => isHeader(line.split(each).map((cell) => cell.replaceAll('"', '').trim())));
  const headerAt = lines.findIndex(delimiterOf);
  const delimiter = delimiterOf(lines[headerAt] ?? '');
  const titles = lines.slice(0, delimiter ? headerAt : undefined).map((line, at) => ({
    line: at + 1,
    cells: line.split(delimiter ?? /[,;\t|]/).map((cell) => cell.replaceAll('"', '').trim()),
  }));
  const whole = { text, delimiter: delimiter ?? ',', names: [], hidden: [], wide: [] };
  // With no header, the rows serve only to show which came closest.
  if (!delimiter) return { ...whole, rows: titles };
  // The library takes several times as long over a list that has no quotation marks.
  if (!text.includes('"')) {
    const rows = lines.slice(headerAt, lines.at(-1) ? undefined : -1).map((line, at) => ({
      line: headerAt + at + 1,
      cells: line.split(delimiter).map((cell) => cell.trim()),
    }));
    return { ...whole, rows: [...titles, ...rows] };
  }
  try {
    const options = { delimiter, info: true, relax_column_count: true, relax_quotes: true, ltrim: delimiter !== '\t' };
    const records = parse(lines.slice(headerAt).join('\n'), options) as unknown as {
      record: string[];
      info: { lines: number };
    }[];
    const cellsOf = (record: string[]): string[] =>
      record.map((cell) =>
        cell
          .trim()
          .replace(/^"(.*)"$/, '$1')
          .trim(),
      );
    const rows = records.map(({ record, info }) => ({ line: headerAt + info.lines, cells: cellsOf(record) }));
    return { ...whole, rows: [...titles, ...rows] };
  } catch (error) {
    throw new BrokenList(
      `not valid CSV: ${messageOf(error).split(':')[0]}`,
      headerAt + ((error as { lines?: number }).lines ?? 1),
    );
  }
}

/** Only a list's ASCII matters, so any Windows code page will do. */
export const readSheets = (bytes: Uint8Array, isHeader: (cells: string[]) => boolean): Sheets =>
  isWorkbook(bytes) ? readWorkbook(bytes) : readCsv(decodeText(bytes, 'accept'), isHeader);
