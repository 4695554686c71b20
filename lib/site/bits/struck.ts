/** Finds the cells of an xlsx sheet that are struck through. SheetJS reads the fonts, but does not say which cell has which. */
import type * as Xlsx from '@e965/xlsx';

/** What `bookFiles` and `cellStyles` add to a workbook. The old xls format has none of it. */
interface Parts {
  files?: Record<string, { content?: Uint8Array } | undefined>;
  Styles?: { Fonts?: { strike?: number | boolean }[]; CellXf?: { fontId?: number }[] };
}

const attribute = (tag: string, name: string): string | undefined =>
  new RegExp(`\\s${name}=["']([^"']*)["']`).exec(tag)?.[1];

function sheetXml({ files = {} }: Parts, index: number): string {
  const text = (path: string): string => new TextDecoder().decode(files[path]?.content);
  const sheet = text('xl/workbook.xml').match(/<(\w+:)?sheet\s[^<>]*>/g)?.[index] ?? '';
  const id = attribute(sheet, '\\w+:id');
  const relations = text('xl/_rels/workbook.xml.rels').match(/<Relationship\s[^<>]*>/g) ?? [];
  const target = attribute(relations.find((each) => attribute(each, 'Id') === id) ?? '', 'Target') ?? '';
  return text(target.startsWith('/') ? target.slice(1) : `xl/${target}`);
}

/** The references, like `C3`, of the cells whose font is struck through. */
export function struckCells(book: Xlsx.WorkBook, index: number): Set<string> {
  const { Fonts = [], CellXf = [] } = (book as Parts).Styles ?? {};
  const styles = CellXf.map(({ fontId = 0 }) => Boolean(Fonts[fontId]?.strike));
  const tags = styles.includes(true) ? (sheetXml(book as Parts, index).match(/<(\w+:)?c\s[^<>]*>/g) ?? []) : [];
  return new Set(tags.flatMap((tag) => (styles[Number(attribute(tag, 's') ?? 0)] ? (attribute(tag, 'r') ?? []) : [])));
}

/** Whether some of a cell's own characters are struck through, as when one address replaces another. */
export const isPartlyStruck = (cell: Xlsx.CellObject | undefined): boolean =>
  typeof cell?.r === 'string' && /<(\w+:)?strike(?!\s+val=["'](0|false))/.test(cell.r);
