// Installs the Debian packages that the tests work against, where they are missing. With `chromium`, that too.
import { existsSync } from 'node:fs';
import { installedBrowsers, installPackage, onPath, SHELL } from './browser.mjs';
import { run } from './ready.mjs';

const inPython = (module) => () => run('/usr/bin/python3', ['-c', `import ${module}`], { stdio: 'ignore' });

const peers = {
  openssl: () => onPath('openssl'),
  strace: () => onPath('strace'),
  socat: () => onPath('socat'),
  mbpoll: () => onPath('mbpoll'),
  'nats-server': () => onPath('nats-server') ?? existsSync('/usr/sbin/nats-server'),
  activemq: () => onPath('activemq'),
  'python3-pymodbus': inPython('pymodbus'),
  'python3-serial-asyncio': inPython('serial_asyncio'),
  'python3-openpyxl': inPython('openpyxl'),
};

const missing = Object.keys(peers).filter((name) => !peers[name]());
if (missing.length > 0 && !installPackage(...missing))
  console.error(`The tests that need ${missing.join(', ')} will be skipped.`);
const wanted = process.argv.includes('chromium') && (process.env.CI || installedBrowsers().length === 0);
if (wanted && !onPath(SHELL)) installPackage(SHELL);
