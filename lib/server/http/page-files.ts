/** The browser app's files. They are about 2 MB, and are kept in memory so that a desk can be opened while the disk is out. */
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { extname, join, sep } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import type { FastifyInstance } from 'fastify';
import { sendPacked } from './gzip';

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.txt': 'text/plain; charset=utf-8',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff': 'font/woff',
  '.woff2': 'font/woff2',
};

type Files = Map<string, { type: string; bytes: Buffer; packed?: Promise<Buffer> }>;

/** A cluster's server adds its routes again at each change of role, and may have two listeners. */
const folders = new Map<string, Files>();

function read(folder: string): Files {
  const files: Files = new Map();
  for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
    if (name.startsWith('.') || !statSync(join(folder, name)).isFile()) continue;
    const file = { type: TYPES[extname(name)] ?? 'application/octet-stream', bytes: readFileSync(join(folder, name)) };
    const path = name.replaceAll(sep, '/');
    files.set(path, file).set(path.replace(/^index\.html$|\.html$/, ''), file);
  }
  return files;
}

export function servePageFiles(app: FastifyInstance, folder: string): void {
  const files = folders.get(folder) ?? read(folder);
  folders.set(folder, files);
  app.get<{ Params: { '*': string } }>('/*', (request, reply) => {
    const file = files.get(request.params['*']);
    if (!file) return reply.callNotFound();
    void reply.type(file.type).header('cache-control', 'public, max-age=0');
    if (!/^text\/(javascript|css)/.test(file.type)) return reply.send(file.bytes);
    return sendPacked(
      reply,
      () => (file.packed ??= promisify(gzip)(file.bytes)),
      () => file.bytes,
    );
  });
}
