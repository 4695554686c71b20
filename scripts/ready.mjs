// Makes a checkout ready to run. This is JavaScript because it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));
const inRoot = (path) => join(root, path);
const NOT_BUILT = /\.test\.ts$|[\\/]testing[\\/]/;

/** Runs a program in the checkout. What it prints goes to standard error, which leaves a command's own output clean. */
export function run(command, args, options = {}) {
  const env = { ...process.env, NEXT_TELEMETRY_DISABLED: '1' };
  const shell = process.platform === 'win32' && command !== process.execPath;
  return spawnSync(command, args, { cwd: root, env, shell, stdio: ['ignore', 2, 2], ...options }).status === 0;
}

export const runTool = (script, args, options) =>
  run(process.execPath, [inRoot(`node_modules/${script}`), ...args], options);

function digest(paths) {
  const hash = createHash('sha256').update(process.versions.modules);
  for (const path of paths.map(inRoot).filter(existsSync)) {
    const files = statSync(path).isFile() ? [''] : readdirSync(path, { recursive: true }).sort();
    for (const file of files.filter((each) => !NOT_BUILT.test(`/${each}`) && statSync(join(path, each)).isFile())) {
      hash.update(file).update(readFileSync(join(path, file)));
    }
  }
  return hash.digest('hex');
}

function running(pid) {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return error.code === 'EPERM';
  }
}

/** Two commands started together must not build over each other. */
async function alone(action) {
  const lock = inRoot('.build-lock');
  for (;;) {
    try {
      writeFileSync(lock, String(process.pid), { flag: 'wx' });
      break;
    } catch (error) {
      if (error.code !== 'EEXIST') throw error;
      await setTimeout(200);
      if (existsSync(lock) && !running(Number(readFileSync(lock, 'utf8')) || NaN)) rmSync(lock, { force: true });
    }
  }
  try {
    return await action();
  } finally {
    rmSync(lock, { force: true });
  }
}

/** Does `make` unless the stamp shows that it was last done from these same inputs. */
async function refresh(stamp, inputs, make) {
  const current = () => existsSync(inRoot(stamp)) && readFileSync(inRoot(stamp), 'utf8') === digest(inputs);
  if (current()) return;
  const made = await alone(async () => {
    if (current()) return true;
    const from = digest(inputs);
    if (!(await make())) return false;
    mkdirSync(dirname(inRoot(stamp)), { recursive: true });
    writeFileSync(inRoot(stamp), from);
    return true;
  });
  if (!made) process.exit(1);
}

function install() {
  const lockTime = statSync(inRoot('package-lock.json')).mtimeMs;
  const installed = statSync(inRoot('node_modules/.package-lock.json'), { throwIfNoEntry: false });
  const probe = "require('@photostructure/sqlite'); require.resolve('next'); require.resolve('vitest/package.json')";
  if (installed && installed.mtimeMs >= lockTime && run(process.execPath, ['-e', probe], { stdio: 'ignore' }))
    return true;
  console.error('Installing dependencies.');
  return run('npm', ['ci', '--include=dev', '--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund']);
}

async function buildServer() {
  const { build } = await import('esbuild');
  rmSync(inRoot('dist'), { recursive: true, force: true });
  const entryPoints = {
    cli: 'lib/cli/main.ts',
    'demo-simulator': 'lib/cli/demo-simulator.ts',
    'accounts-worker': 'lib/cli/threads/accounts.ts',
    'query-worker': 'lib/cli/threads/queries.ts',
    'checkpoint-worker': 'lib/cli/threads/checkpoint.ts',
    'journal-worker': 'lib/cli/threads/journal.ts',
  };
  const options = {
    bundle: true,
    splitting: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    target: 'node20',
  };
  return build({ ...options, entryPoints, absWorkingDir: root, outdir: 'dist', sourcemap: true }).then(
    () => true,
    () => false,
  );
}

function buildPages() {
  console.error('Building the browser app.');
  return runTool('next/dist/bin/next', ['build']);
}

export async function ready({ pages }) {
  const shared = ['package.json', 'package-lock.json', 'lib'];
  await refresh('node_modules/.stamp', ['package-lock.json'], install);
  await refresh('dist/.stamp', shared, buildServer);
  if (pages) await refresh('out/.stamp', [...shared, 'app', 'components', 'public', 'next.config.mjs'], buildPages);
}
