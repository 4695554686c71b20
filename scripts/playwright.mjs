// Builds, finds a browser, and runs one of the projects in playwright.config.ts. Further arguments go to Playwright.
import { findBrowser } from './browser.mjs';
import { ready, runTool } from './ready.mjs';

const [project, ...more] = process.argv.slice(2);
await ready({ pages: true });
const path = await findBrowser({ shell: true });
if (!path) console.error('No browser could be had. Install Chromium or Chrome, or set SIGNALDESK_BROWSER to its path.');
const options = { stdio: 'inherit', env: { ...process.env, SIGNALDESK_BROWSER: path } };
process.exit(path && runTool('@playwright/test/cli.js', ['test', `--project=${project}`, ...more], options) ? 0 : 1);
