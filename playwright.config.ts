import { defineConfig } from '@playwright/test';
import { NODE_OPTIONS } from './e2e/support/node-options';

process.env.NODE_OPTIONS = NODE_OPTIONS;

export default defineConfig({
  testDir: 'e2e/browser',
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
