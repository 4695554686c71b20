import { createRequire } from 'node:module';
import type * as Xlsx from '@e965/xlsx';

/** `#xlsx` in Node. SheetJS takes a moment to load, which a site with no workbook should not pay for. */
export const loadXlsx = (): typeof Xlsx => createRequire(import.meta.url)('@e965/xlsx') as typeof Xlsx;
