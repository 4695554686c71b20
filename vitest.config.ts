import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';
import { NODE_OPTIONS } from './e2e/support/node-options.ts';

/** These mostly wait for leases and elections, so they start first, and the rest run beside them. */
const LONGEST = /e2e\/system\/(failover|cluster|upgrade)\.test\.ts$/;

class LongestFirst extends BaseSequencer {
  async sort(files) {
    const rank = ({ moduleId }) => (LONGEST.test(moduleId) ? 0 : moduleId.includes('e2e/system/') ? 1 : 2);
    return (await super.sort(files)).toSorted((a, b) => rank(a) - rank(b));
  }
}

// A project does not inherit `--mode long` unless it is given it.
export default defineConfig(({ mode }) => ({
  test: {
    projects: [
      { extends: true, mode, test: { name: 'unit', include: ['{lib,components}/**/*.test.ts'] } },
      { extends: true, mode, test: { name: 'system', include: ['e2e/system/**/*.test.ts'], env: { NODE_OPTIONS } } },
    ],
    sequence: { sequencer: LongestFirst },
    setupFiles: ['lib/testing/setup.ts'],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000, interval: 20 } },
    // Unit tests keep a core busy. Those of the system spend half of their time waiting.
    maxWorkers: process.argv.slice(2).join(' ') === 'run --project=unit' ? 2 : 4,
    // No test replaces a module or a global, and a warm worker simulates much faster.
    isolate: false,
  },
}));
