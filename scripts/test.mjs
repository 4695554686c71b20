// `npm test`: installs what is missing, then runs every check. Name stages to run only those: `npm test -- unit`.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants, setPriority } from 'node:os';
import { join } from 'node:path';
import { ready, root } from './ready.mjs';

const STAGES = ['lint', 'types', 'unit', 'system', 'browser'];
const asked = process.argv.length > 2 ? process.argv.slice(2) : STAGES;
if (asked.some((name) => !STAGES.includes(name))) {
  console.error(`The stages are: ${STAGES.join(', ')}`);
  process.exit(2);
}
const wants = (...names) => names.filter((name) => asked.includes(name));

/** Runs a script. One in the `background` takes only the time that others leave, and prints when it has ended. */
async function node(script, args, { background } = {}) {
  const child = spawn(process.execPath, [join(root, script), ...args], {
    cwd: root,
    stdio: background ? ['ignore', 'pipe', 'pipe'] : 'inherit',
  });
  const printed = [];
  if (background) {
    setPriority(child.pid, constants.priority.PRIORITY_LOW);
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (bytes) => printed.push(bytes));
  }
  const [status] = await once(child, 'close');
  process.stdout.write(Buffer.concat(printed));
  return status === 0;
}
const tool = (script, args, options) => node(`node_modules/${script}`, args, options);

const failed = [];
async function stage(name, action) {
  const startedMs = performance.now();
  const passed = await action();
  if (!passed) failed.push(name);
  console.log(`== ${name} ${passed ? 'passed' : 'FAILED'} in ${Math.round((performance.now() - startedMs) / 1000)} s`);
}

async function checkSource() {
  const check = (script, args) => tool(script, args, { background: true });
  if (asked.includes('lint'))
    await stage('lint', async () =>
      [
        await check('eslint/bin/eslint.js', ['--max-warnings=0', '.']),
        await check('prettier/bin/prettier.cjs', ['--check', '.']),
        await check('dependency-cruiser/bin/dependency-cruise.mjs', ['app', 'components', 'lib']),
      ].every(Boolean),
    );
  if (asked.includes('types')) await stage('types', () => check('typescript/bin/tsc', []));
}

async function runTests() {
  // In one run, the unit tests fill the time that the system's spend waiting.
  const projects = wants('unit', 'system');
  if (projects.length > 0)
    await stage(projects.join(' and '), () =>
      tool('vitest/vitest.mjs', ['run', ...projects.map((name) => `--project=${name}`)]),
    );
  if (asked.includes('browser')) await stage('browser', () => node('scripts/playwright.mjs', ['browser']));
}

const needsPeers = wants('system', 'browser').length > 0;
// The system's packages come during the build.
const peers = needsPeers && node('scripts/peers.mjs', asked.includes('browser') ? ['chromium'] : []);
await ready({ pages: needsPeers });
await Promise.all([checkSource(), Promise.resolve(peers).then(runTests)]);
console.log(failed.length > 0 ? `\nFailed: ${failed.join(', ')}` : `\nPassed: ${asked.join(', ')}`);
process.exitCode = failed.length > 0 ? 1 : 0;
