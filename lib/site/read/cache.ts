/**
 * A checked site, kept in the data folder so that the next start need not check it again. It counts only for the same files, byte
 * for byte, and the same build. Anything wrong with it is only a slower start.
 */
import { createHash } from 'node:crypto';
import { closeSync, openSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { deserialize, serialize } from 'node:v8';
import type { LinkDef } from '../../model/links';
import type { Site } from '../../model/site';
import { addAll } from '../../util/collections';
import type { Problem } from '../format/problems';

export const CACHE_FILE = 'site.cache';
const FORMAT = 1;
const DIGEST_BYTES = 32;
/** Long lists are written in pieces of this many, so that no text is large. */
const PIECE = 2000;

export interface CacheHeader {
  build: string;
  revision: string;
  /** The digest of each file that was read, by its path in the folder. */
  inputs: Record<string, string>;
  warnings: Problem[];
}

/** Where a piece goes: a list of the site's, or a link by its place. */
type Piece = ['legs', Site['legs']] | ['objects', Site['objects']] | [number, Pick<LinkDef, 'bits' | 'sources'>];

export const digestOf = (bytes: Uint8Array): string => createHash('sha256').update(bytes).digest('hex');

function* framesOf(header: CacheHeader, site: Site): Generator<Buffer> {
  const json = (piece: Piece): Buffer => Buffer.from(JSON.stringify(piece));
  yield serialize({ format: FORMAT, ...header });
  const links = site.links.map((link) => ({ ...link, bits: [], sources: [] }));
  yield serialize({ ...site, folder: undefined, legs: [], objects: [], links });
  // JSON is read back several times as fast, and these hold nothing that it would change.
  for (let at = 0; at < site.legs.length; at += PIECE) yield json(['legs', site.legs.slice(at, at + PIECE)]);
  for (let at = 0; at < site.objects.length; at += PIECE) yield json(['objects', site.objects.slice(at, at + PIECE)]);
  for (const [at, { bits, sources }] of site.links.entries()) yield json([at, { bits, sources }]);
}

/** Each frame follows its length, and the digest of them all comes last. */
export function writeCache(path: string, header: CacheHeader, site: Site): void {
  const [partial, hash] = [`${path}.partial`, createHash('sha256')];
  try {
    const file = openSync(partial, 'w', 0o600);
    try {
      for (const frame of framesOf(header, site)) {
        const length = Buffer.alloc(4);
        length.writeUInt32BE(frame.length);
        for (const bytes of [length, frame]) writeFileSync(file, (hash.update(bytes), bytes));
      }
      writeFileSync(file, hash.digest());
    } finally {
      closeSync(file);
    }
    renameSync(partial, path);
  } catch {
    // A disk that is nearly full needs the room for the journal.
    rmSync(partial, { force: true, recursive: true });
  }
}

/** Undefined unless it is whole, of this build, and `fits`. */
export function readCache(
  path: string,
  build: string,
  fits: (header: CacheHeader) => boolean,
): { site: Site; warnings: Problem[] } | undefined {
  try {
    const bytes = readFileSync(path);
    const end = bytes.length - DIGEST_BYTES;
    if (digestOf(bytes.subarray(0, end)) !== bytes.toString('hex', end)) return undefined;
    let at = 0;
    const next = (): Buffer => bytes.subarray(at + 4, (at += 4 + bytes.readUInt32BE(at)));
    const header = deserialize(next()) as CacheHeader & { format: number };
    if (header.format !== FORMAT || header.build !== build || !fits(header)) return undefined;
    const site = deserialize(next()) as Site;
    while (at < end) {
      const [where, piece] = JSON.parse(next().toString()) as Piece;
      if (typeof where === 'number') Object.assign(site.links[where] ?? {}, piece);
      else addAll<unknown>(site[where], piece);
    }
    return { site, warnings: header.warnings };
  } catch {
    return undefined;
  }
}
