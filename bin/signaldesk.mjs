#!/usr/bin/env node
import { existsSync } from 'node:fs';

// In a checkout, install and build whatever is missing or out of date first.
if (existsSync(new URL('../lib/cli/main.ts', import.meta.url))) {
  const { ready } = await import('../scripts/ready.mjs');
  await ready({ pages: ['demo', 'serve'].includes(process.argv[2]) && !process.argv.includes('--help') });
}
process.setSourceMapsEnabled(true);
await import('../dist/cli.js');
