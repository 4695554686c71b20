import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { started } from './processes';
import { scratch } from './sites';

/** Debian's Python packages belong to Debian's Python, whichever is first on the path. */
export const PYTHON = '/usr/bin/python3';

function present(name, command, args) {
  const found = spawnSync(command, args).status === 0;
  if (!found && process.env.CI) throw new Error(`${name} is needed in CI`);
  return found;
}

export const hasSocat = () => present('socat', 'socat', ['-V']);
export const hasMbpoll = () => present('mbpoll', 'mbpoll', ['-V']);
export const hasPymodbus = () => present('pymodbus', PYTHON, ['-c', 'import pymodbus.server, serial_asyncio']);
export const hasOpenpyxl = () => present('openpyxl', PYTHON, ['-c', 'import openpyxl']);

/** Two serial ports with a cable between them. */
export async function serialPair(cleanUp) {
  const folder = scratch(cleanUp);
  const [near, far] = ['near', 'far'].map((name) => join(folder, name));
  await started(
    'socat',
    ['-d', '-d', `pty,raw,echo=0,link=${near}`, `pty,raw,echo=0,link=${far}`],
    /starting data transfer/,
    cleanUp,
  );
  return { near, far };
}
