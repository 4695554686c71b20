import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';

const root = process.env.SIGNALDESK_TEST_DATA;
if (!root && process.env.CI) throw new Error('SIGNALDESK_TEST_DATA must be set in CI, where no test may be skipped');

/** Tests of other people's captures and layouts are skipped without them. */
export const hasData = Boolean(root);
export const dataPath = (path) => resolve(root, path);
export const jsonLines = (text) =>
  text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
export const dataLines = (path) => jsonLines(readFileSync(dataPath(path), 'utf8'));
