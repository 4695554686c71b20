/** What the headings of a bit list's columns mean. */
import { systems } from '../../field/systems';
import type { LinkDef } from '../../model/links';
import { addressingOf } from './addressing';

/** Other headings for our columns. One counts only where the list lacks our own. */
export const synonyms: Record<string, readonly string[]> = {
  station: ['unit'],
  address: ['register'],
  bit: ['bit no', 'bit no.', 'bit number'],
  name: ['bit name'],
};

/** The columns of a link's list, in the order in which we write them. */
export const columnsOf = (link: LinkDef): string[] => ['station', 'direction', ...addressingOf(link).columns, 'name'];

export function requiredColumns(link: LinkDef): string[] {
  const optional = [
    link.stations.length === 1 && 'station',
    link.indicationOnly && 'direction',
    ...(addressingOf(link).optional ?? []),
  ];
  return columnsOf(link).filter((column) => !optional.includes(column));
}

/** A list of references such as 40001 needs no table, but one that it has is checked against them. */
export const readsColumn = (link: LinkDef, column: string): boolean =>
  columnsOf(link).includes(column) ||
  (column === 'table' && link.modbus !== undefined && !systems[link.system].addressing);

/** A row's cells as our own column names, where they are any. */
export function headingsIn(cells: readonly string[]): string[] {
  const given = cells.map((cell) => cell.toLowerCase());
  return given.map(
    (heading) =>
      Object.entries(synonyms).find(([ours, others]) => others.includes(heading) && !given.includes(ours))?.[0] ??
      heading,
  );
}

/** Lower-case words with one space between them: `ActiveLow?` and `active_low` are both `active low`. */
export const wordsOf = (text: string): string =>
  text
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();

/** Whether the engineer has said that a column or a sheet is only a note, in its name or under the link's `notes`. */
export const isNote = (name: string, notes: readonly string[]): boolean =>
  /\(notes?\)$/i.test(name) || notes.some((note) => note.toLowerCase() === name.replace(/\s+/g, ' ').toLowerCase());

/** How to have a column passed over. */
export const asNote = (heading: string): string =>
  heading
    ? `If the column is only a note, end its heading with "(note)" or list it under the link's notes`
    : 'If the column is only a note, head it "(note)"';
