import cookie from '@fastify/cookie';
import rateLimit from '@fastify/rate-limit';
import websocket from '@fastify/websocket';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { History } from '../journal/history';
import { handoverOf } from '../railway/handover';
import { protectionOf, warningsOf } from '../railway/worksite';
import { layoutOf } from '../site/model';
import type { Registry } from 'prom-client';
import type { Layout } from '../site/model';
import type { Clock } from '../time/clock';
import { liveQuery, protectionQuery } from '../wire/http';
import type { Session } from '../wire/http';
import { openApi } from '../wire/openapi';
import type { User } from '../wire/roles';
import { routes } from '../wire/routes';
import { isTrainee } from '../wire/simulation';
import type { SimulationPort } from '../wire/simulation';
import type { Accounts } from './accounts';
import { serveAccounts } from './accounts-api';
import type { Control } from './control';
import { serveDescriber } from './describer/api';
import { serveLog, serveReplay } from './history-api';
import { MAX_MESSAGE_BYTES, REQUESTS_A_MINUTE } from './limits';
import type { Live } from './live';
import { serveMaintenance } from './maintenance-api';
import { objectDetail } from './object-detail';
import { Sessions } from './sessions';
import { serveSignIn } from './sign-in-api';
import { serveSimulation } from './simulation-api';
import { serveSso } from './sso';
import type { SsoSettings } from './sso';
import { selectionOf } from './stream';
import { refuse, refuseForeign } from './web';
import type { WebSettings } from './web';

export interface ApiParts {
  control: Control;
  live: Live;
  accounts: Accounts;
  clock: Clock;
  history: History;
  metrics: Registry;
  web: WebSettings;
  sso?: SsoSettings;
  /** Whoever signs in here is a viewer. */
  readOnly?: boolean;
  simulation?: SimulationPort;
}

const routeKey = (method: string, url = ''): string => `${method === 'HEAD' ? 'GET' : method} ${url}`;

export async function serveApi(app: FastifyInstance, parts: ApiParts): Promise<void> {
  const { control, live, accounts, clock, simulation, history, metrics } = parts;
  const { railway, recorder } = control;
  const sessions = new Sessions(accounts, clock, parts.readOnly === true);
  const userOf = (request: FastifyRequest): User | undefined => sessions.callerOf(request)?.user;

  await app.register(cookie);
  await app.register(websocket, { options: { maxPayload: MAX_MESSAGE_BYTES } });
  refuseForeign(app, parts.web);
  await app.register(rateLimit, {
    max: REQUESTS_A_MINUTE,
    timeWindow: 60_000,
    keyGenerator: (request) => sessions.callerOf(request)?.token ?? request.ip,
  });
  app.addHook('preValidation', async (request, reply) => {
    const { access } = routes[routeKey(request.method, request.routeOptions.url)] ?? {};
    // The session may have been ended while the body was arriving.
    const user = access && (request.body === undefined ? userOf(request) : sessions.callerNow(request)?.user);
    if (!access) return undefined;
    if (!user) return refuse(reply, 401, 'Sign in first');
    return access.may(user.role) ? undefined : refuse(reply, 403, access.refusal);
  });
  app.addHook('onRoute', ({ method, url }) => {
    const key = routeKey(String(method), url);
    if (!routes[key]) throw new Error(`${key} is not in lib/wire/routes.ts, so nothing says who may use it`);
  });

  app.get('/healthz', (_, reply) => reply.code(control.isReady ? 200 : 503).send({ ok: control.isReady }));
  if (!parts.readOnly)
    app.get('/metrics', async (_, reply) => reply.type(metrics.contentType).send(await metrics.metrics()));

  app.get('/api/v1/session', (request): Session => ({
    site: railway.site.name,
    simulated: simulation !== undefined,
    user: userOf(request) ?? null,
    openAccounts: accounts.open.map(({ name }) => name),
    sso: parts.sso && true,
    build: live.build,
  }));

  app.get('/api/v1/openapi.json', (request) => openApi(sessions.cookieName(request)));
  serveSignIn(app, sessions, live, recorder);
  if (parts.sso) serveSso(app, parts.sso, sessions, recorder);

  app.get('/api/v1/site', (): Layout => layoutOf(railway.site));
  app.get('/api/v1/objects', () => railway.objects());
  app.get('/api/v1/alarms', () => railway.alarms());
  app.get<{ Params: { id: string } }>('/api/v1/objects/:id/detail', (request, reply) => {
    const def = railway.network.find(request.params.id);
    return def ? objectDetail(recorder, def) : refuse(reply, 404, 'There is no such object');
  });
  app.get('/api/v1/centre', () => railway.centre);
  app.get<{ Params: { id: string } }>('/api/v1/areas/:id/handover', (request, reply) => {
    const area = railway.centre.areas.find(({ id }) => id === request.params.id);
    return area ? handoverOf(area, railway, railway.alarms()) : refuse(reply, 404, 'There is no such area');
  });
  app.get('/api/v1/protection', (request, reply) => {
    const { tracks } = protectionQuery.parse(request.query);
    const unknown = tracks.find((id) => !railway.network.findOf('track', id));
    if (unknown !== undefined) return refuse(reply, 404, `There is no track "${unknown}"`);
    const protection = protectionOf(tracks, railway.network);
    const { signals, points, routes } = protection;
    return { tracks: protection.tracks, signals, points, routes, warnings: warningsOf(protection, railway) };
  });
  const preHandler = (request: FastifyRequest): Promise<void> =>
    Promise.resolve(void selectionOf(liveQuery.parse(request.query), railway));
  app.get('/api/v1/live', { websocket: true, preHandler }, (socket, request) => {
    const caller = sessions.callerNow(request);
    if (caller) live.accept(socket, caller, selectionOf(liveQuery.parse(request.query), railway));
    else socket.terminate();
  });

  const past = {
    history,
    timeZone: railway.site.timeZone,
    live: { nowMs: () => clock.wallMs(), stored: () => recorder.journal.stored() },
  };
  serveReplay(app, past);
  serveDescriber(app, control);
  serveAccounts(app, { accounts, live, recorder }, userOf);
  serveMaintenance(app, control, clock);
  if (simulation) serveSimulation(app, simulation, control, userOf);
  await app.register((scope, _, done) => {
    scope.addHook('preValidation', async (request, reply) => {
      const tells = simulation && /\/(log|log\.csv|export)$/.test(request.routeOptions.url ?? '');
      return tells && isTrainee(userOf(request)?.role, await simulation.status())
        ? refuse(reply, 403, 'During an exercise, only the instructor can read that')
        : undefined;
    });
    serveLog(scope, past);
    done();
  });
}
