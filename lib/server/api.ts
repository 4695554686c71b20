import cookie from '@fastify/cookie';
import rateLimit from '@fastify/rate-limit';
import websocket from '@fastify/websocket';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { History } from '../journal/history';
import { handoverOf } from '../railway/handover';
import { protectionOf, warningsOf } from '../railway/worksite';
import { layoutOf } from '../site/model';
import type { Registry } from 'prom-client';
import type { Layout } from '../site/model';
import type { Clock } from '../time/clock';
import { protectionQuery, signInBody } from '../wire/http';
import type { Session } from '../wire/http';
import { mayInvestigate } from '../wire/roles';
import type { User } from '../wire/roles';
import { isTrainee } from '../wire/simulation';
import type { SimulationPort } from '../wire/simulation';
import { SESSION_MS } from './accounts';
import type { Accounts } from './accounts';
import { serveAccounts } from './accounts-api';
import type { Control } from './control';
import { serveDescriber } from './describer/api';
import { serveLog, serveReplay } from './history-api';
import type { Caller, Live } from './live';
import { serveMaintenance } from './maintenance-api';
import { objectDetail } from './object-detail';
import { serveSimulation } from './simulation-api';
import { MAX_MESSAGE_BYTES, refuse, refuseForeign } from './web';

const VIEWING = 'view.';
const SIGN_INS_A_MINUTE = 20;

export interface ApiParts {
  control: Control;
  live: Live;
  accounts: Accounts;
  clock: Clock;
  history: History;
  metrics: Registry;
  behindProxy: boolean;
  /** Whoever signs in here is a viewer. */
  readOnly?: boolean;
  simulation?: SimulationPort;
}

export async function serveApi(app: FastifyInstance, parts: ApiParts): Promise<void> {
  const { control, live, accounts, clock, simulation, history, metrics } = parts;
  const here = (user: User): User => (parts.readOnly ? { ...user, role: 'viewer' } : user);
  const { railway, recorder } = control;
  // Browsers share cookies between ports, so two servers on one computer need different names.
  const cookieName = (request: FastifyRequest): string => `signaldesk-${request.socket.localPort}`;
  const callerOf = (request: FastifyRequest): Caller | undefined => {
    const named = Object.entries(request.cookies).filter(([name]) => name.startsWith('signaldesk-'));
    for (const [, token = ''] of named) {
      // Browsers send each listener the other's cookie too, and a session is good only where it was given.
      const user = token.startsWith(VIEWING) === Boolean(parts.readOnly) && accounts.userOf(token, clock.wallMs());
      if (user) return { user: here(user), token, from: request.ip };
    }
    return undefined;
  };
  const signedIn = {
    preValidation: async (request: FastifyRequest, reply: FastifyReply) =>
      callerOf(request) ? undefined : refuse(reply, 401, 'Sign in first'),
  };

  await app.register(cookie);
  await app.register(rateLimit, { global: false });
  await app.register(websocket, { options: { maxPayload: MAX_MESSAGE_BYTES } });
  refuseForeign(app, parts.behindProxy);

  app.get('/healthz', (_, reply) => reply.code(control.isReady ? 200 : 503).send({ ok: control.isReady }));
  if (!parts.readOnly)
    app.get('/metrics', async (_, reply) => reply.type(metrics.contentType).send(await metrics.metrics()));

  app.get('/api/v1/session', (request): Session => ({
    site: railway.site.name,
    simulated: simulation !== undefined,
    user: callerOf(request)?.user ?? null,
    openAccounts: accounts.open.map(({ name }) => name),
  }));

  const nameTried = (request: FastifyRequest): string => signInBody.safeParse(request.body).data?.user ?? '';
  const throttle = {
    max: SIGN_INS_A_MINUTE,
    timeWindow: 60_000,
    hook: 'preHandler' as const,
    keyGenerator: (request: FastifyRequest) => `${request.ip} ${nameTried(request).toLowerCase()}`,
    allowList: (request: FastifyRequest) => accounts.open.some(({ name }) => name === nameTried(request)),
  };
  app.post('/api/v1/sign-in', { config: { rateLimit: throttle } }, async (request, reply) => {
    const body = signInBody.safeParse(request.body).data;
    if (!body) return refuse(reply, 400, 'Send JSON with "user" and "password"');
    const granted = await accounts.signIn(body.user, body.password, clock.wallMs(), parts.readOnly ? VIEWING : '');
    recorder.record({
      type: 'signIn',
      user: granted?.user.name ?? body.user,
      from: request.ip,
      ok: granted !== undefined,
    });
    if (!granted) return refuse(reply, 401, 'Wrong name or password');
    const options = {
      path: '/',
      httpOnly: true,
      sameSite: 'strict',
      secure: 'auto',
      maxAge: SESSION_MS / 1000,
    } as const;
    return reply.setCookie(cookieName(request), granted.token, options).send({ user: here(granted.user) });
  });

  app.post('/api/v1/sign-out', (request, reply) => {
    const caller = callerOf(request);
    if (caller) {
      live.signOut(({ token }) => token === caller.token);
      accounts.signOut(caller.token);
      recorder.record({ type: 'signOut', user: caller.user.name, from: caller.from });
    }
    return reply.clearCookie(cookieName(request)).send({});
  });

  app.get('/api/v1/site', signedIn, (): Layout => layoutOf(railway.site));
  app.get('/api/v1/objects', signedIn, () => railway.objects());
  app.get('/api/v1/alarms', signedIn, () => railway.alarms());
  app.get<{ Params: { id: string } }>('/api/v1/objects/:id/detail', signedIn, (request, reply) => {
    const def = railway.network.find(request.params.id);
    return def ? objectDetail(recorder, def) : refuse(reply, 404, 'There is no such object');
  });
  app.get('/api/v1/centre', signedIn, () => railway.centre);
  app.get<{ Params: { id: string } }>('/api/v1/areas/:id/handover', signedIn, (request, reply) => {
    const area = railway.centre.areas.find(({ id }) => id === request.params.id);
    return area ? handoverOf(area, railway, railway.alarms()) : refuse(reply, 404, 'There is no such area');
  });
  app.get('/api/v1/protection', signedIn, (request, reply) => {
    const { tracks } = protectionQuery.parse(request.query);
    const unknown = tracks.find((id) => !railway.network.findOf('track', id));
    if (unknown !== undefined) return refuse(reply, 404, `There is no track "${unknown}"`);
    const protection = protectionOf(tracks, railway.network);
    const { signals, points, routes } = protection;
    return { tracks: protection.tracks, signals, points, routes, warnings: warningsOf(protection, railway) };
  });
  app.get('/api/v1/live', { ...signedIn, websocket: true }, (socket, request) => {
    const caller = callerOf(request);
    if (caller) live.accept(socket, caller);
    else socket.terminate();
  });

  const past = {
    history,
    timeZone: railway.site.timeZone,
    live: { nowMs: () => clock.wallMs(), stored: () => recorder.journal.stored() },
  };
  await app.register((scope, _, done) => {
    scope.addHook('preValidation', signedIn.preValidation);
    serveReplay(scope, past);
    serveDescriber(scope, control, (request) => callerOf(request)?.user);
    serveAccounts(scope, { accounts, live, recorder }, (request) => callerOf(request)?.user);
    if (simulation) serveSimulation(scope, simulation, control, (request) => callerOf(request)?.user);
    done();
  });
  await app.register((scope, _, done) => {
    scope.addHook('preValidation', signedIn.preValidation);
    scope.addHook('preValidation', async (request, reply) =>
      mayInvestigate(callerOf(request)?.user.role ?? 'viewer')
        ? undefined
        : refuse(reply, 403, 'The viewer role cannot read that'),
    );
    scope.addHook('preValidation', async (request, reply) => {
      const tells = simulation && /\/(log|log\.csv|export)$/.test(request.routeOptions.url ?? '');
      return tells && isTrainee(callerOf(request)?.user.role, await simulation.status())
        ? refuse(reply, 403, 'During an exercise, only the instructor can read that')
        : undefined;
    });
    serveLog(scope, past);
    serveMaintenance(scope, control, clock);
    done();
  });
}
