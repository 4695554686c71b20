import { readFileSync, statSync } from 'node:fs';
import { InputError, messageOf } from './errors';
import { decodeText } from './text';

const reasons: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EACCES: 'permission to read it is denied',
  EISDIR: 'it is a folder, not a file',
};

/** Reads a file that a user named. The error does not repeat the path. */
export function readUserFile(path: string, maxMegabytes: number): Buffer {
  try {
    if (statSync(path).size > maxMegabytes * 2 ** 20) throw new InputError(`it is larger than ${maxMegabytes} MB`);
    return readFileSync(path);
  } catch (error) {
    throw new InputError(reasons[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error));
  }
}

/** Reads a file of keys or certificates, as the libraries want it, however an editor has saved it. */
export const readArmoured = (path: string): Buffer =>
  Buffer.from(
    decodeText(readUserFile(path, 1), 'accept')
      .split(/[\r\n]+/)
      .map((line) => `${line.trim()}\n`)
      .join(''),
  );
