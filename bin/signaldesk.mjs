#!/usr/bin/env node
import { existsSync } from 'node:fs';

const has = (path) => existsSync(new URL(`../${path}`, import.meta.url));

// Only a checkout has the lock file. There, install and build whatever is missing or out of date first.
if (has('package-lock.json')) {
  const { ready } = await import('../scripts/ready.mjs');
  await ready({ pages: ['demo', 'serve'].includes(process.argv[2]) && !process.argv.includes('--help') });
} else if (!has('dist/cli.js')) await import('../scripts/first-start.mjs');
process.setSourceMapsEnabled(true);
await import('../dist/cli.js');
