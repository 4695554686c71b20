// Finds a Chromium for the browser tests: one that is installed, else a download, else the system's package.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { run, runTool } from './ready.mjs';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome'];
const ELSEWHERE = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];

export const onPath = (name) =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);

/** Installs Debian packages, where this user may do so without being asked for a password. */
export function installPackage(...names) {
  if (!onPath('apt-get')) return false;
  const [command, ...prefix] = process.getuid?.() === 0 ? ['env'] : ['sudo', '-n', 'env'];
  const apt = (...args) => run(command, [...prefix, 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq', ...args]);
  apt('update');
  return apt('install', '-y', '--no-install-recommends', ...names);
}

export const installedBrowsers = () =>
  [process.env.SIGNALDESK_BROWSER, ...NAMES.map(onPath), ...ELSEWHERE].filter((path) => path && existsSync(path));

/** Chromium with no window of its own. It runs the tests in two thirds of the time, but is not what a desk uses. */
export const SHELL = 'chromium-headless-shell';

export async function findBrowser({ shell = false } = {}) {
  const { chromium } = await import('@playwright/test');
  const starts = (executablePath) =>
    chromium.launch({ executablePath }).then(
      (browser) => browser.close().then(() => true),
      () => false,
    );
  const working = async () => {
    const candidates = [
      shell && !process.env.SIGNALDESK_BROWSER && onPath(SHELL),
      ...installedBrowsers(),
      chromium.executablePath(),
    ];
    for (const path of candidates) if (path && existsSync(path) && (await starts(path))) return path;
    return undefined;
  };
  const installed = await working();
  if (installed) return installed;
  console.error('No Chromium or Chrome was found. Trying to download one.');
  const downloaded =
    runTool('@playwright/test/cli.js', ['install', '--no-shell', 'chromium'], { timeout: 180_000 }) &&
    (await working());
  if (downloaded) return downloaded;
  console.error("That did not work. Trying the system's package.");
  return installPackage('chromium') ? working() : undefined;
}
