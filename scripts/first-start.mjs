// Builds a copy that was installed from git with --ignore-scripts, which leaves it with the source alone.
import { accessSync, constants, cpSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { root, run } from './ready.mjs';

function fail(why) {
  console.error(
    `This copy of Signaldesk was installed from git with --ignore-scripts, and could not build itself: ${why}.\n` +
      'Install it again without that flag, or install the tarball that `npm pack` makes in a checkout.',
  );
  process.exit(1);
}

try {
  accessSync(root, constants.W_OK);
} catch {
  fail(`${root} cannot be written to. Run \`signaldesk --version\` once as its owner`);
}

// Next.js does not compile an app that lies under node_modules, and the build's tools are not wanted afterwards.
const scratch = mkdtempSync(join(tmpdir(), 'signaldesk-build-'));
console.error('Building Signaldesk, this once.');
cpSync(root, scratch, { recursive: true, filter: (path) => basename(path) !== 'node_modules' });
const install = ['install', '--include=dev', '--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund'];
const built = run('npm', install, { cwd: scratch }) && run(process.execPath, ['scripts/build.mjs'], { cwd: scratch });
if (built) {
  // `dist` marks the build as whole, so it comes last and appears at once.
  cpSync(join(scratch, 'out'), join(root, 'out'), { recursive: true });
  cpSync(join(scratch, 'dist'), join(root, 'dist.new'), { recursive: true });
  renameSync(join(root, 'dist.new'), join(root, 'dist'));
}
rmSync(scratch, { recursive: true, force: true });
if (!built) fail("the build failed, as shown above. It needs npm's registry");
