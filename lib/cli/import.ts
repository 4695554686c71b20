import { naming } from '../util/errors';
import { readUserFile } from '../util/files';
import { MAX_LAYOUT_MB } from '../importers/ts2/container';
import { importTs2 } from '../importers/ts2/import';
import { summaryOf } from './check';
import { checkVacant, writeSite } from './new-site';

export async function importLayout(file: string, { out, port }: { out: string; port: number }): Promise<void> {
  checkVacant(out);
  const { files, warnings, counts } = await naming(`Cannot import ${file}`, () =>
    importTs2(readUserFile(file, MAX_LAYOUT_MB), port),
  );
  writeSite(out, files);
  for (const warning of warnings) console.error(`warning: ${warning}`);
  console.log(`Wrote ${out}: ${summaryOf(counts)}. Run it with: npx signaldesk demo ${out}`);
}
