/** Reads a site from a folder. This is the only part of checking one that needs a file system. */
import { join } from 'node:path';
import type { Site } from '../../model/site';
import { InputError } from '../../util/errors';
import { readUserFile } from '../../util/files';
import { checkSite } from '../check';
import type { ReadFile } from '../check';
import { formatProblem } from '../format/problems';

const MAX_FILE_MB = 20;

export const folderReader =
  (folder: string): ReadFile =>
  (file) =>
    readUserFile(join(folder, file), MAX_FILE_MB);

/** The site in a folder; any error in it is thrown, with all the others. Each warning is given to `warn`. */
export function loadSite(folder: string, warn?: (text: string) => void): Site {
  const { site, problems } = checkSite(folderReader(folder));
  for (const problem of site ? problems : []) warn?.(formatProblem({ ...problem, file: join(folder, problem.file) }));
  if (site) return { ...site, folder };
  throw new InputError([`The site in ${folder} has problems:`, ...problems.map(formatProblem)].join('\n'));
}
