/** Reads a site from a folder. This is the only part of checking one that needs a file system. */
import { join } from 'node:path';
import type { Site } from '../../model/site';
import { InputError } from '../../util/errors';
import { readUserFile } from '../../util/files';
import { checkSite } from '../check';
import type { ReadFile } from '../check';
import { shareLists } from '../compile/share';
import { formatProblem } from '../format/problems';
import type { Problem } from '../format/problems';
import { digestOf, readCache, writeCache } from './cache';

const MAX_FILE_MB = 20;

export const folderReader =
  (folder: string): ReadFile =>
  (file) =>
    readUserFile(join(folder, file), MAX_FILE_MB);

type Warn = (text: string) => void;

function checked(folder: string, read: ReadFile): { site: Site; warnings: Problem[] } {
  const { site, problems } = checkSite(read);
  if (site) return { site, warnings: problems };
  throw new InputError([`The site in ${folder} has problems:`, ...problems.map(formatProblem)].join('\n'));
}

function ready(folder: string, { site, warnings }: ReturnType<typeof checked>, warn?: Warn): Site {
  for (const problem of warnings) warn?.(formatProblem({ ...problem, file: join(folder, problem.file) }));
  return { ...shareLists(site), folder };
}

/** The site in a folder; any error in it is thrown, with all the others. Each warning is given to `warn`. */
export const loadSite = (folder: string, warn?: Warn): Site =>
  ready(folder, checked(folder, folderReader(folder)), warn);

/** Likewise, from the cache if that is of these files. `keep` brings the cache up to date, once its folder is this server's. */
export function loadCachedSite(
  folder: string,
  cache: { path: string; build: string },
  warn?: Warn,
): { site: Site; cached: boolean; keep: () => void } {
  const { path, build } = cache;
  const read = folderReader(folder);
  const hit = readCache(path, build, ({ inputs }) =>
    Object.entries(inputs).every(([file, digest]) => digestOf(read(file)) === digest),
  );
  if (hit) return { site: ready(folder, hit, warn), cached: true, keep: () => undefined };
  const inputs: Record<string, string> = {};
  const found = checked(folder, (file) => {
    // A file that cannot be read, or that changes between two readings, leaves a cache that fits nothing.
    const before = inputs[file];
    inputs[file] = '';
    const bytes = read(file);
    const digest = digestOf(bytes);
    if ((before ?? digest) === digest) inputs[file] = digest;
    return bytes;
  });
  const site = ready(folder, found, warn);
  const header = { build, inputs, revision: site.revision, warnings: found.warnings };
  return { site, cached: false, keep: () => writeCache(path, header, site) };
}
