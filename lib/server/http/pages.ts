import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import helmet from '@fastify/helmet';
import type { FastifyInstance } from 'fastify';
import { servePageFiles } from './page-files';

/** The export starts itself with inline scripts. The policy allows exactly those. */
function inlineScriptHashes(folder: string): string[] {
  const pages = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith('.html'));
  const scripts = pages.flatMap((file) => [
    ...readFileSync(join(folder, file), 'utf8').matchAll(/<script[^>]*>([^]*?)<\/script>/g),
  ]);
  const hashes = scripts.flatMap(([, code]) =>
    code ? `'sha256-${createHash('sha256').update(code).digest('base64')}'` : [],
  );
  return [...new Set(hashes)];
}

/** The page names each of its scripts by its contents, so this changes when any of them does. */
export const buildOf = (folder: string): string =>
  createHash('sha256')
    .update(readFileSync(join(folder, 'index.html')))
    .digest('hex')
    .slice(0, 12);

/** Serves the browser app, under a policy that lets it load nothing from elsewhere. */
export async function servePages(app: FastifyInstance, folder: string, peers?: () => readonly string[]): Promise<void> {
  // A source with a path would allow that path alone, and nothing under it.
  const origins = (): string[] => (peers?.() ?? []).map((url) => url.split('/', 3).join('/'));
  const reachable = (): string =>
    ["'self'", ...origins().flatMap((url) => [url, url.replace(/^http/, 'ws')])].join(' ');
  await app.register(helmet, {
    strictTransportSecurity: false,
    contentSecurityPolicy: {
      useDefaults: false,
      directives: {
        defaultSrc: ["'self'"],
        scriptSrc: ["'self'", ...inlineScriptHashes(folder)],
        styleSrc: ["'self'", "'unsafe-inline'"],
        imgSrc: ["'self'", 'data:'],
        ...(peers && { connectSrc: [reachable] }),
        objectSrc: ["'none'"],
        baseUri: ["'none'"],
        formAction: ["'self'"],
        frameAncestors: ["'none'"],
      },
    },
  });
  servePageFiles(app, folder);
  app.addHook('onSend', async (request, reply) => {
    if (request.url.startsWith('/_next/static/') && reply.statusCode === 200)
      void reply.header('cache-control', 'public, max-age=31536000, immutable');
  });
}
