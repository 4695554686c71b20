import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished as cleanUp, test } from 'vitest';
import { copySite, DEMO, editFile, LOOP, ROOT, scratch } from '../../testing/sites';
import { loadCachedSite, loadSite } from './folder';

function cachedCopy(site) {
  const [folder, path] = [copySite(site, cleanUp), join(scratch(cleanUp), 'site.cache')];
  const load = (build = 'one') => {
    const warnings = [];
    const { keep, ...rest } = loadCachedSite(folder, { path, build }, (text) => warnings.push(text));
    keep();
    return { ...rest, warnings };
  };
  return { folder, path, load };
}

/** JSON has no negative zero, which nothing can tell from zero. */
const unsigned = (value) =>
  Array.isArray(value)
    ? value.map(unsigned)
    : value?.constructor === Object
      ? Object.fromEntries(Object.entries(value).map(([key, each]) => [key, unsigned(each)]))
      : value === 0
        ? 0
        : value;

test.each([DEMO, LOOP, join(ROOT, 'sites/wandoo')])(
  'a site comes from its cache as it does from its files (%#)',
  (site) => {
    const { folder, load } = cachedCopy(site);
    const [first, second] = [load(), load()];
    expect([first.cached, second.cached]).toEqual([false, true]);
    expect(unsigned(second.site)).toEqual(unsigned(loadSite(folder)));
  },
);

test('its warnings are given at every start', () => {
  const { folder, load } = cachedCopy(LOOP);
  writeFileSync(join(folder, 'bits.csv'), readFileSync(join(folder, 'bits.csv'), 'utf8').replace('SPARE', 'STRAY'));
  const [first, second] = [load(), load()];
  expect([second.cached, second.warnings]).toEqual([true, first.warnings]);
  expect(first.warnings.join()).toContain('STRAY');
});

test.each([
  [
    'a file changes, to the same length',
    ({ folder }) => editFile(join(folder, 'site.yaml'), ['Wattle Creek', 'Wattle Crook']),
  ],
  ['it is cut short', ({ path }) => writeFileSync(path, readFileSync(path).subarray(0, -40))],
  ['it is emptied', ({ path }) => writeFileSync(path, '')],
  [
    'one bit of it changes',
    ({ path }) => writeFileSync(path, readFileSync(path, 'latin1').replace('"bit":0', '"bit":1'), 'latin1'),
  ],
  ['it is of another build', ({ load }) => load('two')],
])('the site is checked afresh when %s, and the cache is made again', (_, spoil) => {
  const it = cachedCopy(LOOP);
  it.load();
  spoil(it);
  const { cached, site } = it.load();
  expect([cached, site, it.load().cached]).toEqual([false, loadSite(it.folder), true]);
});

test('a cache that cannot be written does no harm, and one that is there hides no missing file', () => {
  const { folder, path, load } = cachedCopy(LOOP);
  mkdirSync(path);
  expect([load().cached, load().cached]).toEqual([false, false]);
  rmSync(path, { recursive: true });
  load();
  rmSync(join(folder, 'bits.csv'));
  expect(load).toThrow(/cannot read bits.csv/);
});
