import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished as cleanUp, test } from 'vitest';
import { clientOf, signIn } from '../support/client';
import { started } from '../support/processes';
import { ROOT, scratch } from '../../lib/testing/sites';

/** `npm run prove:faults` also installs from git. */
const WHOLE = import.meta.env.MODE === 'long';

const npm = (cwd, ...args) => execFileSync('npm', args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] });

function tarball(folder) {
  const [{ filename, files }] = JSON.parse(
    npm(ROOT, 'pack', '--json', '--ignore-scripts', '--pack-destination', folder),
  );
  expect(files.map(({ path }) => path)).toEqual(expect.arrayContaining(['LICENSE', 'deploy/signaldesk.service']));
  return join(folder, filename);
}

/** A git URL has only the source. It is built by `prepare`, or with no install scripts at its first start. */
const git = ['--allow-git=all', `git+${pathToFileURL(ROOT)}`];
const sources = [
  ['the tarball, with no install scripts', (folder) => ['--ignore-scripts', tarball(folder)]],
  ...(WHOLE
    ? [
        ['a git URL', () => git],
        ['a git URL, with no install scripts', () => ['--ignore-scripts', ...git]],
      ]
    : []),
];

test('a copy that cannot build itself says how to install it, and is not left half built', () => {
  const copy = scratch(cleanUp);
  for (const part of ['bin', 'scripts']) cpSync(join(ROOT, part), join(copy, part), { recursive: true });
  writeFileSync(join(copy, 'package.json'), 'not JSON');
  expect(spawnSync(process.execPath, [join(copy, 'bin/signaldesk.mjs')], { encoding: 'utf8' })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/could not build itself.*\n.*tarball/),
  });
  expect(readdirSync(copy).sort()).toEqual(['bin', 'package.json', 'scripts']);
});

test.each(sources)('installed from %s, the demo serves a working desk', { timeout: 900_000 }, async (_, source) => {
  const folder = scratch(cleanUp);
  writeFileSync(join(folder, 'package.json'), '{}');
  npm(folder, 'install', '--no-audit', '--no-fund', '--prefer-offline', ...source(folder));
  // Opening a serial port loads its native binding.
  execFileSync(
    process.execPath,
    [
      '-e',
      "require('serialport').SerialPort.binding.open({ path: 'none', baudRate: 9600 }).catch((error) => assert.match(error.message, /cannot open|Opening/i))",
    ],
    { cwd: folder },
  );
  const program = join(folder, 'node_modules/.bin/signaldesk');
  expect(execFileSync(program, ['--version'], { encoding: 'utf8', stdio: 'pipe' })).toMatch(/^\d+\.\d+\.\d+\n$/);
  const args = ['demo', '--port', '0', '--no-trains'];
  const { url } = await started(program, args, /http:\S+\n/, cleanUp, {
    cwd: folder,
  });

  const scripts = [...(await (await fetch(url)).text()).matchAll(/(?:src|href)="(\.?\/[^"]+)"/g)].map(
    ([, path]) => path,
  );
  expect(scripts.length).toBeGreaterThan(2);
  for (const path of scripts) expect((await fetch(new URL(path, url))).status, path).toBe(200);
  const client = await clientOf(url, await signIn(url, 'signaller'), cleanUp);
  expect(await client.give('route.set', '7-11')).toMatch(/^confirmed/);
  expect((await client.get('log?kind=command')).rows.length).toBeGreaterThan(0);
});
