/** Builds the server of an earlier release, from git's history and with today's packages. */
import { execFileSync, spawnSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { ROOT, scratch, writeFiles } from '../../lib/testing/sites';

export const RELEASE = '8d3d65b';

/** A shallow clone lacks it. */
export const hasRelease = () => spawnSync('git', ['cat-file', '-e', `${RELEASE}^{commit}`], { cwd: ROOT }).status === 0;

/** Two of its packages are no longer ours. Its SQLite driver needs a compiler, so ours stands in, and it serves no pages. */
const STAND_INS = {
  'sqlite.ts': `import { Database } from ${JSON.stringify(join(ROOT, 'lib/journal/sqlite'))};
    export default class extends Database {
      pragma(text) { return text.includes('=') ? this.exec('PRAGMA ' + text) : super.pragma(text); }
      transaction(action) { return (...args) => super.transaction(() => action(...args))(); }
    }`,
  'static.ts': 'export default async () => undefined;',
};

/** Resolves to its folder. */
export async function buildRelease(cleanUp) {
  const folder = writeFiles(scratch(cleanUp), STAND_INS);
  const input = execFileSync('git', ['archive', RELEASE, 'lib', 'sites', 'package.json'], {
    cwd: ROOT,
    maxBuffer: 2 ** 27,
  });
  execFileSync('tar', ['-x', '-C', folder], { input });
  for (const name of ['node_modules', 'out']) symlinkSync(join(ROOT, name), join(folder, name));
  await build({
    absWorkingDir: folder,
    entryPoints: {
      cli: 'lib/cli/main.ts',
      'query-worker': 'lib/journal/query-worker.ts',
      'journal-worker': 'lib/journal/worker.ts',
    },
    alias: { 'better-sqlite3': './sqlite.ts', '@fastify/static': './static.ts' },
    bundle: true,
    splitting: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    outdir: 'dist',
  });
  return folder;
}
