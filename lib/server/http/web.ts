/** What every one of our listeners has in common. */
import type { AddressInfo } from 'node:net';
import { Server as TlsServer } from 'node:tls';
import Fastify from 'fastify';
import type { FastifyBaseLogger, FastifyError, FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { hasZodFastifySchemaValidationErrors, validatorCompiler } from 'fastify-type-provider-zod';
import { ZodError } from 'zod';
import { InputError, messageOf } from '../../util/errors';
import { describeAddress, isLoopback } from '../../field/transports/transport';
import { withoutPrefix } from './base-path';
import { MAX_MESSAGE_BYTES } from './limits';
import { servePages } from './pages';

export interface WebSettings {
  behindProxy: boolean;
  tls?: { cert: Buffer; key: Buffer };
  log?: FastifyBaseLogger;
  /** In a cluster, the servers that a page from this one may work through. */
  peers?: () => readonly string[];
}

/** Whether a request from another origin is let in. */
type Admits = (request: FastifyRequest) => boolean;

/** How long a request may take to arrive. */
const REQUEST_MS = 30_000;
const TIMEOUTS = { requestTimeout: REQUEST_MS, headersTimeout: REQUEST_MS, connectionsCheckingInterval: 1000 };

export const refuse = (reply: FastifyReply, status: number, error: string): FastifyReply =>
  reply.code(status).send({ error });

export function isCrossOrigin({ headers: { origin }, host, protocol }: FastifyRequest): boolean {
  if (origin === undefined) return false;
  if (!URL.canParse(origin)) return true;
  const from = new URL(origin);
  // A proxy may name the default port, which a browser leaves out. A URL drops it.
  const here = `${from.protocol}//${host}`;
  const downgraded = from.protocol !== 'https:' && !['http', 'ws'].includes(protocol);
  return downgraded || !URL.canParse(here) || new URL(here).host !== from.host;
}

/** A page from elsewhere must not act with a signaller's cookie, nor reach a loopback server by pointing its name here. */
function foreign(request: FastifyRequest, { behindProxy, tls }: WebSettings, admits?: Admits): string | undefined {
  if (!behindProxy && !tls && !isLoopback(request.hostname))
    return 'This server answers only to localhost, unless it is started with --tls-cert or --behind-proxy';
  return isCrossOrigin(request) && !admits?.(request) ? 'Requests from other sites are refused' : undefined;
}

function faultsOf(
  { validation = [], validationContext }: Pick<FastifyError, 'validation' | 'validationContext'>,
  { routeOptions }: FastifyRequest,
): string {
  const faults = validation.map(({ instancePath, message = '' }) => ({
    parts: instancePath.split('/').filter(Boolean),
    message,
  }));
  const { route } = routeOptions.config;
  return validationContext === 'body' && route?.malformed
    ? route.malformed(faults.map(({ parts, message }) => ({ path: parts.join('.'), message })))
    : faults.map(({ parts, message }) => [...parts, message].join(': ')).join('; ');
}

export async function makeApp(
  pagesFolder: string,
  { behindProxy, tls, log, peers }: WebSettings,
): Promise<FastifyInstance> {
  const app = Fastify({
    ...(log
      ? { loggerInstance: log.child({}, { level: 'warn' }) }
      : { logger: { level: 'warn', stream: process.stderr } }),
    ...(tls ? { https: { ...tls, ...TIMEOUTS, minVersion: 'TLSv1.2' } } : { http: TIMEOUTS }),
    requestTimeout: REQUEST_MS,
    bodyLimit: MAX_MESSAGE_BYTES,
    // Only what our own proxy added. A client can put anything before that.
    trustProxy: behindProxy && ((_: string, hop: number): boolean => hop === 0),
    ...(behindProxy && { rewriteUrl: withoutPrefix }),
    forceCloseConnections: true,
    routerOptions: { maxParamLength: 300 },
  });
  app.setValidatorCompiler(validatorCompiler);
  // The compiler and the tests hold an answer to its schema. Checking a large one here too would delay the field.
  app.setSerializerCompiler(() => (answer) => JSON.stringify(answer));
  await servePages(app, pagesFolder, peers);
  app.setErrorHandler((error: Error & { statusCode?: number }, request, reply) => {
    if (hasZodFastifySchemaValidationErrors(error)) return refuse(reply, 400, faultsOf(error, request));
    if (error instanceof ZodError)
      return refuse(reply, 400, error.issues.map(({ path, message }) => [...path, message].join(': ')).join('; '));
    if (error instanceof InputError) return refuse(reply, 400, error.message);
    if (!error.statusCode) request.log.error(error);
    return refuse(reply, error.statusCode ?? 500, error.statusCode ? error.message : 'The server failed');
  });
  return app;
}

/** Add this after the WebSocket plugin, which must see an upgrade before it is refused. */
export function refuseForeign(app: FastifyInstance, settings: WebSettings, admits?: Admits): void {
  app.addHook('onRequest', async (request, reply) => {
    if (!request.routeOptions.url?.startsWith('/api/')) return undefined;
    void reply.header('cache-control', 'no-store');
    const reason = foreign(request, settings, admits);
    return reason ? refuse(reply, 403, reason) : undefined;
  });
}

/** Resolves to its URL. `flag` is what the user would change if the port is taken. */
export async function listen(app: FastifyInstance, host: string, port: number, flag = '--port'): Promise<string> {
  try {
    await app.listen({ host, port });
  } catch (error) {
    const inUse = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    throw new InputError(
      inUse ? `Port ${port} is in use; choose another with ${flag}` : `Cannot listen: ${messageOf(error)}`,
    );
  }
  return `${app.server instanceof TlsServer ? 'https' : 'http'}://${describeAddress({ type: 'tcp', host, port: (app.server.address() as AddressInfo).port })}`;
}
