import { existsSync, mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, naming } from '../errors';
import { readUserFile } from '../files';
import { MAX_LAYOUT_MB } from '../site/ts2/container';
import { importTs2 } from '../site/ts2/import';
import { summaryOf } from './check';

export async function importLayout(file: string, { out, port }: { out: string; port: number }): Promise<void> {
  if (existsSync(out) && (!statSync(out).isDirectory() || readdirSync(out).length > 0)) {
    throw new InputError(`${out} already exists and is not an empty folder; nothing was written`);
  }
  const { files, warnings, counts } = await naming(`Cannot import ${file}`, () =>
    importTs2(readUserFile(file, MAX_LAYOUT_MB), port),
  );
  mkdirSync(out, { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(out, name), text);
  for (const warning of warnings) console.error(`warning: ${warning}`);
  console.log(`Wrote ${out}: ${summaryOf(counts)}. Run it with: npx signaldesk demo ${out}`);
}
