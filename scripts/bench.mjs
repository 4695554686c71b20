// `npm run bench`: docs/operator/performance.md describes it.
import { join } from 'node:path';
import { findBrowser } from './browser.mjs';
import { ready, root, run } from './ready.mjs';

await ready({ pages: true });
const { build } = await import('esbuild');
// Two folders down, as lib/testing is, so that its paths hold.
const outdir = join(root, 'node_modules/.bench');
const entryPoints = ['bench/main.ts', 'bench/relay.ts'];
await build({
  entryPoints,
  absWorkingDir: root,
  outdir,
  outExtension: { '.js': '.mjs' },
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
});
const env = { ...process.env, SIGNALDESK_BROWSER: (await findBrowser()) ?? '' };
process.exit(
  run(process.execPath, [join(outdir, 'main.mjs'), ...process.argv.slice(2)], { stdio: 'inherit', env }) ? 0 : 1,
);
