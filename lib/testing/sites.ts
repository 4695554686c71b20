import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import '../features';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const DEMO = join(ROOT, 'sites/demo');
export const WANDOO = join(ROOT, 'sites/wandoo');
export const LOOP = join(ROOT, 'sites/crossing-loop');

export const LAYOUTS = {
  liverpool: 'layouts/ts2-liverpool-st/liverpool-st.json',
  drain: 'layouts/ts2-drain/drain.json',
  oldDrain: 'layouts/ts2-drain-v0.6/drain-0.6.json',
  zipped: 'layouts/ts2-zip-container/signal-test.ts2',
};

/** A folder that is removed when `cleanUp`'s callbacks run. */
export function scratch(cleanUp) {
  const folder = mkdtempSync(join(tmpdir(), 'signaldesk-test-'));
  cleanUp(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  return folder;
}

export function writeFiles(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

/** Makes replacements in a text, and fails if one of them has nothing to replace. */
export function edited(text, ...replacements) {
  return replacements.reduce((sofar, [from, to]) => {
    const next = sofar.replace(from, to);
    if (next === sofar) throw new Error(`Nothing to replace: ${from}`);
    return next;
  }, text);
}

export function editFile(path, ...replacements) {
  writeFileSync(path, edited(readFileSync(path, 'utf8'), ...replacements));
}

export function copySite(from, cleanUp) {
  const folder = join(scratch(cleanUp), 'site');
  cpSync(from, folder, { recursive: true });
  return folder;
}

/** The crossing loop's files, with `[from, to]` replacements for any of them. */
export function loopFiles(changes = {}) {
  const names = ['site.yaml', 'layout.yaml', 'bits.csv'];
  return Object.fromEntries(
    names.map((name) => [name, edited(readFileSync(join(LOOP, name), 'utf8'), ...(changes[name] ?? []))]),
  );
}

export const readerOf = (files) => (name) => {
  if (!(name in files)) throw new Error('there is no such file');
  return Buffer.from(files[name]);
};
