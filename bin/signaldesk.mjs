#!/usr/bin/env node
import { existsSync } from 'node:fs';

// In a checkout, install and build whatever is missing or out of date first.
if (existsSync(new URL('../lib/cli/main.ts', import.meta.url))) {
  const { ready } = await import('../scripts/ready.mjs');
  await ready({ pages: ['demo', 'serve'].includes(process.argv[2]) && !process.argv.includes('--help') });
} else if (!existsSync(new URL('../dist/cli.js', import.meta.url))) {
  console.error(
    'This copy of Signaldesk was never built, as happens when it is installed from git with --ignore-scripts.\n' +
      'Install it again without that flag, or install the tarball that `npm pack` makes in a checkout.',
  );
  process.exit(1);
}
process.setSourceMapsEnabled(true);
await import('../dist/cli.js');
