import { readFileSync } from 'node:fs';
import { checkSite } from '../site/check';
import { importTs2 } from '../importers/ts2/import';
import { dataPath } from './data';
import { readerOf } from './sites';

/** The site in a set of files, which must have no error. */
export function siteOf(files) {
  const { site, problems } = checkSite(readerOf(files));
  if (!site) throw new Error(problems.map(({ message }) => message).join('\n'));
  return site;
}

export const importedSite = async (layout) => siteOf((await importTs2(readFileSync(dataPath(layout)), 10001)).files);
