/** What every request meets before its route, on any server that has accounts. */
import cookie from '@fastify/cookie';
import cors from '@fastify/cors';
import rateLimit from '@fastify/rate-limit';
import websocket from '@fastify/websocket';
import type { FastifyInstance } from 'fastify';
import type { Registry } from 'prom-client';
import type { Clock } from '../../util/time/clock';
import { baseQuery } from '../../wire/http';
import type { Session } from '../../wire/http';
import { openApi } from '../../wire/openapi';
import { routes } from '../../railway/api/routes';
import type { Accounts } from '../auth/accounts';
import { homeOf } from './base-path';
import { MAX_MESSAGE_BYTES, REQUESTS_A_MINUTE } from './limits';
import { Sessions } from '../auth/sessions';
import { refuse, refuseForeign } from './web';
import type { WebSettings } from './web';

export interface GateParts {
  accounts: Accounts;
  clock: Clock;
  web: WebSettings;
  /** Whoever signs in here is a viewer. */
  readOnly?: boolean;
  metrics?: Registry;
  isReady(): boolean;
  about(): Omit<Session, 'user' | 'openAccounts'>;
}

const SESSION = '/api/v1/session';
const routeKey = (method: string, url = ''): string => `${method === 'HEAD' ? 'GET' : method} ${url}`;

export async function serveGate(app: FastifyInstance, parts: GateParts): Promise<Sessions> {
  const { accounts, clock, web, metrics } = parts;
  const passes = web.peers !== undefined;
  const sessions = new Sessions(accounts, clock, parts.readOnly === true, passes);

  await app.register(cookie);
  await app.register(websocket, {
    options: { maxPayload: MAX_MESSAGE_BYTES },
    // A bad frame is the client's fault, and its close code says so.
    errorHandler: (error, socket, request) => (request.log.warn(error.message), socket.terminate()),
  });
  // Cookies count for nothing from another origin, so any may be answered that has a pass.
  if (passes)
    await app.register(cors, { methods: ['GET', 'POST'], exposedHeaders: 'content-disposition', maxAge: 600 });
  refuseForeign(
    app,
    web,
    (request) => passes && (request.routeOptions.url === SESSION || sessions.callerOf(request) !== undefined),
  );
  await app.register(rateLimit, {
    max: REQUESTS_A_MINUTE,
    timeWindow: 60_000,
    keyGenerator: (request) => sessions.callerOf(request)?.token ?? request.ip,
  });
  app.addHook('preValidation', async (request, reply) => {
    const { access } = routes[routeKey(request.method, request.routeOptions.url)] ?? {};
    // A bad `base` is refused before anything is done.
    if (request.routeOptions.url?.startsWith('/api/')) baseQuery.parse(request.query);
    if (!access) return undefined;
    // The session may have been ended while the body was arriving.
    const { user } = (request.body === undefined ? sessions.callerOf(request) : sessions.callerNow(request)) ?? {};
    if (user) return access.may(user.role) ? undefined : refuse(reply, 403, access.refusal);
    const mismatch = sessions.mismatch(request);
    return mismatch ? refuse(reply, 409, mismatch) : refuse(reply, 401, 'Sign in first');
  });
  const served = new Set<string>();
  app.addHook('onRoute', ({ method, url }) => {
    const key = routeKey(String(method), url);
    served.add(key);
    if (!routes[key]) throw new Error(`${key} is not in lib/railway/api/routes.ts, so nothing says who may use it`);
  });

  app.get('/healthz', (_, reply) => reply.code(parts.isReady() ? 200 : 503).send({ ok: parts.isReady() }));
  if (metrics) app.get('/metrics', async (_, reply) => reply.type(metrics.contentType).send(await metrics.metrics()));
  app.get('/api/v1/openapi.json', (request) =>
    openApi(sessions.cookieName(request), served, homeOf(request).slice(0, -1)),
  );
  app.get(SESSION, (request): Session => {
    // This is how a window learns that someone else has signed in.
    const [{ cluster, ...about }, caller] = [
      parts.about(),
      sessions.callerOf(request) ?? sessions.signedIn(request)[0],
    ];
    return {
      ...about,
      user: caller?.user ?? null,
      openAccounts: accounts.open.map(({ name }) => name),
      cluster: cluster && { ...cluster, pass: passes ? caller?.token : undefined },
    };
  });
  return sessions;
}
