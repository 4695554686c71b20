import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{lib,components,e2e}/**/*.test.ts'],
    setupFiles: ['lib/testing/setup.ts'],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000, interval: 20 } },
    // The longest tests spend their time waiting for pulses, leases and elections.
    maxWorkers: 3,
    // No test replaces a module or a global, and a warm worker simulates much faster.
    isolate: false,
  },
});
