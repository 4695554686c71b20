// `npm test`: installs what is missing, then runs every check. Name stages to run only those: `npm test -- unit`.
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { findBrowser, installPackage, onPath } from './browser.mjs';
import { ready, run, runTool } from './ready.mjs';

const tool = (script, args, extra = {}) =>
  runTool(script, args, { stdio: 'inherit', env: { ...process.env, ...extra } });

const inPython = (module) => () => run('/usr/bin/python3', ['-c', `import ${module}`], { stdio: 'ignore' });

/** Other people's programs that the unit tests work against, by Debian package. */
const peers = {
  openssl: () => onPath('openssl'),
  socat: () => onPath('socat'),
  mbpoll: () => onPath('mbpoll'),
  'nats-server': () => onPath('nats-server') ?? existsSync('/usr/sbin/nats-server'),
  activemq: () => onPath('activemq'),
  'python3-pymodbus': inPython('pymodbus'),
  'python3-serial-asyncio': inPython('serial_asyncio'),
  'python3-openpyxl': inPython('openpyxl'),
};

const stages = {
  lint: () =>
    tool('eslint/bin/eslint.js', ['--max-warnings=0', '.']) && tool('prettier/bin/prettier.cjs', ['--check', '.']),
  types: () => tool('typescript/bin/tsc', []),
  unit() {
    const missing = Object.keys(peers).filter((name) => !peers[name]());
    if (missing.length > 0 && !installPackage(...missing))
      console.error(`The tests that need ${missing.join(', ')} will be skipped.`);
    return tool('vitest/vitest.mjs', ['run']);
  },
  async browser() {
    const path = await findBrowser();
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
await ready({ pages: true });
const failed = [];
// The browser tests leave a core half idle, so the checks that only read run beside them.
const beside = asked.includes('browser') ? asked.filter((name) => name === 'lint' || name === 'types') : [];
const runBeside = () =>
  new Promise((resolve) =>
    execFile(
      process.execPath,
      [fileURLToPath(import.meta.url), ...beside],
      { maxBuffer: 2 ** 26 },
      (error, out, errors) => {
        console.log(out + errors);
        resolve(error ? beside : []);
      },
    ),
  );
for (const name of asked.filter((each) => !beside.includes(each))) {
  console.log(`\n== ${name}`);
  const others = name === 'browser' && beside.length > 0 ? runBeside() : [];
  if (!(await stages[name]())) failed.push(name);
  failed.push(...(await others));
}
console.log(failed.length > 0 ? `\nFailed: ${failed.join(', ')}` : `\nPassed: ${asked.join(', ')}`);
process.exit(failed.length > 0 ? 1 : 0);
