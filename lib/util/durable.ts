/** Writing files so that a power cut cannot undo what has been reported as done. These block, so a server's main thread must not use them. */
import { closeSync, fsyncSync, mkdirSync, openSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';

function sync(path: string, flags: string): void {
  const file = openSync(path, flags);
  try {
    fsyncSync(file);
  } finally {
    closeSync(file);
  }
}

/** A file's name is in its folder, which has to be synced too. */
function syncFolder(folder: string): void {
  try {
    sync(folder, 'r');
  } catch (error) {
    // Windows and some network file systems cannot sync a folder, and a folder may be writable without being readable.
    if (!['EPERM', 'EINVAL', 'EISDIR', 'ENOTSUP', 'EACCES'].includes((error as NodeJS.ErrnoException).code ?? ''))
      throw error;
  }
}

/** Makes a folder, and any that it is in. */
export function makeFolder(folder: string, mode?: number): void {
  const first = mkdirSync(resolve(folder), { recursive: true, mode });
  if (first === undefined) return;
  for (let made = resolve(folder); made !== dirname(made); made = dirname(made)) {
    syncFolder(dirname(made));
    if (made === first) return;
  }
}

/** Writes a file, or with the flag `a` adds to it. */
export function writeDurably(path: string, contents: string | Uint8Array, flag: 'w' | 'a' = 'w'): void {
  writeFileSync(path, contents, { flag });
  sync(path, 'r+');
  syncFolder(dirname(path));
}

/** Gives a finished file its real name, so that one which was cut short never has the name of a whole one. */
export function renameDurably(partial: string, path: string): void {
  sync(partial, 'r+');
  renameSync(partial, path);
  syncFolder(dirname(path));
}
