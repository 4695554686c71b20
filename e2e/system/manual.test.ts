import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../lib/testing/sites';

const docs = readdirSync(join(ROOT, 'docs'), { recursive: true }).map((name) => join('docs', name));
const pages = ['README.md', 'CONTRIBUTING.md', ...docs.filter((name) => name.endsWith('.md'))];
const proseOf = (page) => readFileSync(join(ROOT, page), 'utf8').replace(/```.*?```/gs, '');
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
const linksOf = (page) =>
  [...proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].map(([, path, anchor]) => ({
    page,
    file: path ? join(dirname(page), path) : page,
    anchor,
  }));

test('every link in the manual leads to a file and a heading that exist', () => {
  const leads = ({ file, anchor }) => existsSync(join(ROOT, file)) && (!anchor || anchorsOf(file).includes(anchor));
  expect(pages.flatMap(linksOf).filter((link) => !leads(link))).toEqual([]);
});

test('the README lists every page, and every picture is on one', () => {
  const unlinked = (pattern, from) =>
    docs.filter((name) => pattern.test(name) && !from.flatMap(linksOf).some(({ file }) => file === name));
  expect([...unlinked(/\.md$/, ['README.md']), ...unlinked(/\.png$/, pages)]).toEqual([]);
});

test('every source file that the manual names exists', () => {
  const named = pages.flatMap((page) => proseOf(page).match(/(?<=`)(lib|components|e2e|sites)\/[\w./-]+(?=`)/g) ?? []);
  expect(named.length).toBeGreaterThan(20);
  expect(named.filter((path) => !existsSync(join(ROOT, path.replace(/NAME.*/, ''))))).toEqual([]);
});
