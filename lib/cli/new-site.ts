import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { makeFolder, writeDurably } from '../util/durable';
import { InputError } from '../util/errors';

export function checkVacant(folder: string): void {
  if (existsSync(folder) && (!statSync(folder).isDirectory() || readdirSync(folder).length > 0)) {
    throw new InputError(`${folder} already exists and is not an empty folder; nothing was written`);
  }
}

export function writeSite(folder: string, files: Record<string, string>): void {
  makeFolder(folder);
  for (const [name, text] of Object.entries(files)) writeDurably(join(folder, name), text);
}
