import { createHash } from 'node:crypto';
import { readdirSync } from 'node:fs';

/** Differs from one build of the server to the next, since the files beside this one are named after their contents. */
export const buildId = (): string =>
  createHash('sha256')
    .update([process.version, ...readdirSync(new URL('.', import.meta.url)).sort()].join())
    .digest('hex');
