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

const imported = new Map();

/** Nothing changes a site, so the tests of one worker share it. */
export function importedSite(layout) {
  if (!imported.has(layout))
    imported.set(
      layout,
      importTs2(readFileSync(dataPath(layout)), 10001).then(({ files }) => siteOf(files)),
    );
  return imported.get(layout);
}
