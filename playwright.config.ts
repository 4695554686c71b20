import { defineConfig } from '@playwright/test';
import { NODE_OPTIONS } from './e2e/support/node-options';

process.env.NODE_OPTIONS = NODE_OPTIONS;

export default defineConfig({
  projects: [
    { name: 'browser', testDir: 'e2e/browser' },
    { name: 'recipes', testDir: 'e2e/manual', testMatch: 'recipes.spec.ts', timeout: 600_000 },
    {
      name: 'screenshots',
      testDir: 'e2e/manual',
      testMatch: 'screenshots.spec.ts',
      use: { viewport: { width: 1600, height: 900 } },
    },
  ],
  timeout: 120_000,
  expect: { timeout: 20_000 },
  // Each test has a server, a simulator and a browser of its own, and some of them measure real seconds.
  workers: 2,
  forbidOnly: true,
  reporter: 'list',
  use: {
    viewport: { width: 1920, height: 1080 },
    actionTimeout: 20_000,
    screenshot: 'only-on-failure',
    launchOptions: { executablePath: process.env.SIGNALDESK_BROWSER, args: ['--disable-quic', '--disable-gpu'] },
  },
});
