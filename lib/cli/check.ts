import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { loadRecording } from '../field/protocols/feed/recording';
import type { Site } from '../model/site';
import { bitTable, understoodBits } from '../site/bits/understood';
import { checkSite } from '../site/check';
import { formatProblem } from '../site/format/problems';
import type { Problem } from '../site/format/problems';
import { folderReader } from '../site/read/folder';
import { completeBitLists } from '../site/write/bit-lists';
import { linesToFollow } from '../util/append-lines';
import { makeFolder, writeDurably } from '../util/durable';
import { messageOf } from '../util/errors';

export const summaryOf = (counts: Record<string, number>): string =>
  ['signal', 'points', 'route', 'track']
    .map(
      (kind) =>
        `${counts[kind]} ${kind === 'points' ? (counts[kind] === 1 ? 'set of points' : kind) : kind + (counts[kind] === 1 ? '' : 's')}`,
    )
    .join(', ');

/** A recording is no part of the site's revision, so loading the site does not read it. */
async function recordingProblems(folder: string, { describer }: Site): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const { id, source } of describer.feeds) {
    if (!('file' in source)) continue;
    const fault = await loadRecording(join(folder, source.file)).then(
      ({ messages }) => (messages.length === 0 ? 'the recording holds no message of the TD feed' : undefined),
      messageOf,
    );
    if (fault) problems.push({ severity: 'error', file: source.file, line: 1, object: id, message: fault });
  }
  return problems;
}

export async function check(folder: string, options: { json?: boolean; bits?: boolean }): Promise<void> {
  const { site: loaded, problems, counts, bindings } = checkSite(folderReader(folder));
  const unplayable = loaded ? await recordingProblems(folder, loaded) : [];
  const site = unplayable.length === 0 ? loaded : undefined;
  problems.push(...unplayable);
  if (!site) process.exitCode = 1;
  if (options.json) {
    const bits = options.bits ? bindings.flatMap(understoodBits) : undefined;
    return console.log(JSON.stringify({ ok: site !== undefined, counts, problems, bits }));
  }
  for (const binding of options.bits ? bindings : []) console.log(`${bitTable(binding)}\n`);
  if (options.bits && !site) console.log('The site has errors, so the bits above may not be as they were meant.');
  for (const problem of problems) console.log(formatProblem({ ...problem, file: join(folder, problem.file) }));
  const count = (severity: string): string => {
    const found = problems.filter((problem) => problem.severity === severity).length;
    return `${found} ${severity}${found === 1 ? '' : 's'}`;
  };
  if (!site) console.log(`${count('error')}, ${count('warning')}.`);
  else if (problems.length === 0) console.log(`${site.name} is sound: ${summaryOf(counts)}.`);
  else console.log(`${site.name} can run, but has ${count('warning')}: ${summaryOf(counts)}.`);
}

export function writeBits(folder: string): void {
  const additions = completeBitLists(folderReader(folder), (file) => existsSync(join(folder, file)));
  for (const { file, text, lines, added } of additions) {
    const path = join(folder, file);
    makeFolder(dirname(path));
    // Appending leaves every byte of the engineer's own as it was, whatever its encoding.
    writeDurably(path, existsSync(path) ? linesToFollow(readFileSync(path), lines) : text, 'a');
    console.log(`Added ${added} bits to ${path}`);
  }
  if (additions.length === 0) console.log('The bit lists lack nothing.');
}
