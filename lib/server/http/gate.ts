/** What every request meets before its route, on any server that has accounts. */
import cookie from '@fastify/cookie';
import cors from '@fastify/cors';
import rateLimit from '@fastify/rate-limit';
import websocket from '@fastify/websocket';
import type { FastifyInstance } from 'fastify';
import type { Registry } from 'prom-client';
import { z } from 'zod';
import type { Clock } from '../../util/time/clock';
import { actingQuery, baseQuery, session } from '../../wire/http';
import type { Session } from '../../wire/http';
import type { Accounts } from '../auth/accounts';
import { Sessions } from '../auth/sessions';
import { homeOf } from './base-path';
import { MAX_MESSAGE_BYTES, REQUESTS_A_MINUTE } from './limits';
import { collectRoutes, openApi } from './openapi';
import { file, serve } from './route';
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
    const { access = 'anyone' } = request.routeOptions.config.route ?? {};
    // A bad `base` is refused before anything is done.
    if (request.routeOptions.url?.startsWith('/api/')) baseQuery.parse(request.query);
    if (access === 'anyone') return undefined;
    // The session may have been ended while the body was arriving.
    const { user } = (request.body === undefined ? sessions.callerOf(request) : sessions.callerNow(request)) ?? {};
    if (user) return access.may(user.role) ? undefined : refuse(reply, 403, access.refusal);
    const mismatch = sessions.mismatch(request);
    return mismatch ? refuse(reply, 409, mismatch) : refuse(reply, 401, 'Sign in first');
  });
  app.addHook('onRoute', ({ url, config }) => {
    if (!config?.route) throw new Error(`${url} was not added with serve(), so nothing says who may use it`);
  });
  await collectRoutes(app);

  serve(
    app,
    'GET /healthz',
    {
      summary:
        '200 once every station has answered or failed; 503 before, on a standby, and on a viewer server that is behind',
      access: 'anyone',
      statuses: [200, 503],
      answer: z.object({ ok: z.boolean() }),
    },
    (_, reply) => reply.code(parts.isReady() ? 200 : 503).send({ ok: parts.isReady() }),
  );
  if (metrics)
    serve(
      app,
      'GET /metrics',
      { summary: 'Prometheus figures', access: 'anyone', answer: file, type: 'text/plain' },
      async (_, reply) => reply.type(metrics.contentType).send(await metrics.metrics()),
    );
  serve(
    app,
    'GET /api/v1/openapi.json',
    { summary: 'This description', access: 'anyone', answer: z.record(z.string(), z.unknown()) },
    (request) => openApi(app, sessions.cookieName(request), homeOf(request).slice(0, -1)),
  );
  serve(
    app,
    'GET /api/v1/session',
    { summary: 'The site, and who is signed in', access: 'anyone', query: actingQuery, answer: session },
    (request) => {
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
    },
  );
  return sessions;
}
