import * as xlsx from '@e965/xlsx';

/** `#xlsx` in a browser, where it is bundled. */
export const loadXlsx = (): typeof xlsx => xlsx;
