// `npm test`: installs what is missing, then runs every check. Name stages to run only those: `npm test -- unit`.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { findBrowser } from './browser.mjs';
import { ready, runTool } from './ready.mjs';

const tool = (script, args, extra = {}) =>
  runTool(script, args, { stdio: 'inherit', env: { ...process.env, ...extra } });

const stages = {
  lint: () =>
    tool('eslint/bin/eslint.js', ['--max-warnings=0', '.']) && tool('prettier/bin/prettier.cjs', ['--check', '.']),
  types: () => tool('typescript/bin/tsc', []),
  unit: () => tool('vitest/vitest.mjs', ['run']),
  async browser() {
    const path = await findBrowser({ shell: true });
    if (!path)
      console.error('No browser could be had. Install Chromium or Chrome, or set SIGNALDESK_BROWSER to its path.');
    return path && tool('@playwright/test/cli.js', ['test'], { SIGNALDESK_BROWSER: path });
  },
};

const asked = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(stages);
if (asked.some((name) => !Object.hasOwn(stages, name))) {
  console.error(`The stages are: ${Object.keys(stages).join(', ')}`);
  process.exit(2);
}
// The system's packages come during the build.
const peers = [
  fileURLToPath(new URL('peers.mjs', import.meta.url)),
  ...(asked.includes('browser') ? ['chromium'] : []),
];
const installed =
  asked.some((name) => name === 'unit' || name === 'browser') &&
  once(spawn(process.execPath, peers, { stdio: ['ignore', 2, 2] }), 'exit');
await ready({ pages: true });
const failed = [];
// The type checker takes the core that the linter leaves.
const beside =
  asked.includes('lint') &&
  asked.includes('types') &&
  once(spawn(process.execPath, [fileURLToPath(import.meta.url), 'types'], { stdio: 'inherit' }), 'exit');
for (const name of asked) {
  console.log(`\n== ${name}`);
  if (name === 'unit' || name === 'browser') await installed;
  if (!(name === 'types' && beside ? (await beside)[0] === 0 : await stages[name]())) failed.push(name);
}
console.log(failed.length > 0 ? `\nFailed: ${failed.join(', ')}` : `\nPassed: ${asked.join(', ')}`);
process.exit(failed.length > 0 ? 1 : 0);
