import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { completeSite } from '../site/write/bit-lists';
import { checkSite } from '../site/check';
import { starterSite } from '../site/write/starter';
import { siteOf } from './loaded';
import { edited, LOOP, readerOf, ROOT } from './sites';

export const EXAMPLE_DRIVER = join(ROOT, 'sites/drivers/text-lines.mjs');

/** The files that `init` writes, with `[from, to]` replacements for any of them. */
export function starterFiles(choices, changes = {}) {
  const parts = {
    layout: readFileSync(join(LOOP, 'layout.yaml'), 'utf8'),
    driver: readFileSync(EXAMPLE_DRIVER, 'utf8'),
  };
  const { files } = starterSite(
    { port: 10001, ...(typeof choices === 'string' ? { system: choices } : choices) },
    parts,
  );
  return Object.fromEntries(
    Object.entries(files).map(([name, text]) => [name, edited(text, ...(changes[name] ?? []))]),
  );
}

/** A starter site with more in its link and its layout, and a bit list made for that. */
export function grownFiles(choices, { link = [], equipment = [], layout = [], site = [] } = {}) {
  const files = starterFiles(choices, {
    'site.yaml': [...link.map((line) => ['    bits:', `    ${line}\n    bits:`]), ...site],
    'layout.yaml': [...equipment.map((line) => [/$/, `  ${line}\n`]), ...layout],
  });
  delete files['bits.csv'];
  return completeSite(files).files;
}

export const grownSite = (...args) => siteOf(grownFiles(...args));
export const messagesOf = (files) =>
  checkSite(readerOf(files)).problems.map(({ severity, message }) => `${severity}: ${message}`);
