/** The parts of a bit list as it is being read. */
import type { LinkDef } from '../../model/links';
import type { Problems, Where } from '../format/problems';
import type { BitRow } from './list';
import { columnLetter } from './sheets';
import type { Row } from './sheets';

export interface Reading {
  link: LinkDef;
  /** The columns and sheets that the link's entry says are only notes. */
  notes: readonly string[];
  problems: Problems;
}

/** A header row, and the bits that were read under it. */
export interface Table {
  header: Row;
  /** The header's cells, as our own column names. */
  columns: string[];
  entries: { row: Row; bit: BitRow }[];
}

export const whereIn = ({ link }: Reading, { line, sheet }: Pick<Row, 'line' | 'sheet'>): Where => ({
  file: link.bitsFile,
  line,
  sheet,
  object: link.id,
});

/** A heading on one line, and a column and a cell as a message names them. */
export const headingAt = ({ header }: Table, at: number): string => (header.cells[at] ?? '').replace(/\s+/g, ' ');
export const columnName = (table: Table, at: number): string =>
  headingAt(table, at) ? `"${headingAt(table, at)}"` : `${columnLetter(at)} (no heading)`;
export const cellName = ({ line }: Row, at: number): string => `cell ${columnLetter(at)}${line}`;

/** Follows the first of several like faults. */
export const andMore = (count: number): string => (count > 1 ? `, and likewise ${count - 1} more` : '');
