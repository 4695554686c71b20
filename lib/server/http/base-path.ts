/** The path at which a proxy publishes this server, such as `/desk`. It has no slash at its end, so it is empty at the root. */
import type { IncomingMessage } from 'node:http';
import type { FastifyRequest } from 'fastify';
import { BASE_PATH, baseQuery } from '../../wire/http';

/** The first segments of our own paths. A prefix that begins with one cannot be told from what follows it. */
const OURS = /^\/(api|_next|healthz|metrics)(\/|$)/;

/** Fastify has `ips` only where it trusts a proxy. */
const isProxied = (request: FastifyRequest): boolean => request.ips !== undefined;

/** Each of several proxies may have added its own part. */
function forwardedPrefix({ headers }: Pick<IncomingMessage, 'headers'>): string | undefined {
  const parts = headers['x-forwarded-prefix']?.toString().split(',');
  const prefix = parts?.map((part) => part.trim().replace(/\/+$/, '')).join('');
  return prefix !== undefined && BASE_PATH.test(prefix) ? prefix : undefined;
}

/** A page gives it as `?base=`, from its own address, so a proxy need not. Undefined if there is a proxy, and neither has said. */
export function basePathOf(request: FastifyRequest): string | undefined {
  return baseQuery.parse(request.query).base ?? (isProxied(request) ? forwardedPrefix(request) : '');
}

/** The address of the desk's page, relative to the request's own if the base path is not known. */
export function homeOf(request: FastifyRequest, base = basePathOf(request)): string {
  const depth = (request.routeOptions.url ?? '/').split('/').length - 2;
  return base === undefined ? '../'.repeat(depth) : `${base}/`;
}

/** The URL to route. A proxy may leave on the prefix that it names, or leave a doubled slash where it took it off. */
export function withoutPrefix(request: IncomingMessage): string {
  const [url, prefix] = [request.url ?? '/', forwardedPrefix(request)];
  const kept = prefix && !OURS.test(prefix) && url.startsWith(prefix) && /^([/?]|$)/.test(url.slice(prefix.length));
  return kept || url.startsWith('//') ? url.slice(kept ? prefix.length : 0).replace(/^\/*/, '/') : url;
}
