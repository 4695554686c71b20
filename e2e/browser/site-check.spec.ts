import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { utils, read, write } from '@e965/xlsx';
import { build } from 'esbuild';
import { checkSite } from '../../lib/site/check';
import { loadSite } from '../../lib/site/read/folder';
import { DEMO, loopFiles, readerOf, ROOT } from '../../lib/testing/sites';
import { expect, test } from '../support/desk';

function asSpreadsheet(csv) {
  const book = utils.book_new(read(csv, { type: 'string', raw: true }).Sheets.Sheet1, 'Bits');
  return write(book, { type: 'buffer', bookType: 'xlsx' });
}

test('a browser checks and compiles a site just as the server does', async ({ page }) => {
  const contents = `import './lib/features'; export { checkSite } from './lib/site/check';`;
  const options = { bundle: true, write: false, platform: 'browser', globalName: 'signaldesk' };
  const { outputFiles } = await build({ ...options, stdin: { contents, resolveDir: ROOT } });
  await page.addScriptTag({ content: outputFiles[0].text });

  const demo = Object.keys(loadSite(DEMO).files).map((name) => [name, readFileSync(join(DEMO, name))]);
  const workbook = {
    ...loopFiles({ 'site.yaml': [['bits.csv', 'bits.xlsx']] }),
    'bits.xlsx': asSpreadsheet(loopFiles()['bits.csv']),
  };
  const faulty = loopFiles({ 'layout.yaml': [['"200,0" }', '"210,5" }']] });
  for (const [files, sound] of [
    [Object.fromEntries(demo), true],
    [workbook, true],
    [faulty, false],
  ]) {
    const sent = Object.entries(files).map(([name, bytes]) => [name, Buffer.from(bytes).toString('base64')]);
    const there = await page.evaluate((given) => {
      const { site, problems } = globalThis.signaldesk.checkSite((name) =>
        Uint8Array.from(atob(new Map(given).get(name)), (letter) => letter.charCodeAt(0)),
      );
      return JSON.stringify({ site, problems });
    }, sent);
    const { site, problems } = checkSite(readerOf(files));
    expect(site !== undefined).toBe(sound);
    expect(JSON.parse(there)).toEqual(JSON.parse(JSON.stringify({ site, problems })));
  }
});
