import type { FastifyInstance, FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { Disk } from '../../journal/journal';
import { layoutOf } from '../../model/site';
import { centreSchema } from '../../railway/centre';
import { objectView } from '../../railway/views';
import { alarm } from '../../wire/alarms';
import { detailAnswer, liveQuery } from '../../wire/http';
import { layoutAnswer } from '../../wire/layout';
import type { User } from '../../wire/roles';
import { isTrainee } from '../../wire/simulation';
import type { SimulationPort } from '../../wire/simulation';
import { serveAccounts } from '../auth/accounts-api';
import type { Sessions } from '../auth/sessions';
import { serveSignIn } from '../auth/sign-in-api';
import { serveSso } from '../auth/sso';
import type { SsoSettings } from '../auth/sso';
import type { Control } from '../core/control';
import { serverParts } from '../feature';
import { sendPacked } from './gzip';
import { serveLog, serveReplay } from './history-api';
import type { HistorySource } from './history-api';
import type { Live, Source } from './live';
import { selectionOf } from './live/stream';
import { serveMaintenance } from './maintenance-api';
import { objectDetail } from './object-detail';
import { packedLayout } from './packed-layout';
import { anyRole, serve, serveSocket } from './route';
import { serveSimulation } from './simulation-api';
import { refuse } from './web';

export interface ApiParts {
  sessions: Sessions;
  live: Live;
  past: HistorySource;
}

/** The routes that only show the railway, which are all that a viewer server has. */
export function serveViewing(
  app: FastifyInstance,
  parts: ApiParts,
  { railway, recorder, dispatcher }: Source,
  disk: Disk,
  sso?: SsoSettings,
): void {
  const { sessions, live, past } = parts;
  serveSignIn(app, sessions, live, recorder);
  if (sso) serveSso(app, sso, sessions, recorder);
  serveReplay(app, past);
  serve(
    app,
    'GET /api/v1/site',
    { summary: 'The layout that the diagram draws', access: anyRole, answer: layoutAnswer },
    (_, reply) =>
      sendPacked(
        reply.type('application/json; charset=utf-8'),
        () => packedLayout(railway.site),
        () => layoutOf(railway.site),
      ),
  );
  serve(app, 'GET /api/v1/objects', { summary: 'Every object', access: anyRole, answer: z.array(objectView()) }, () =>
    railway.objects(),
  );
  serve(
    app,
    'GET /api/v1/alarms',
    { summary: 'The alarms that are not normal', access: anyRole, answer: z.array(alarm) },
    () => railway.alarms(),
  );
  serve(
    app,
    'GET /api/v1/objects/:id/detail',
    { summary: "An object's bits and recent events", access: anyRole, answer: detailAnswer },
    (request, reply) => {
      const def = railway.network.find(request.params.id);
      return def ? objectDetail(railway, disk, def) : refuse(reply, 404, 'There is no such object');
    },
  );
  serve(
    app,
    'GET /api/v1/centre',
    { summary: 'Areas, desks, worksites and overrides', access: anyRole, answer: centreSchema() },
    () => railway.centre,
  );
  for (const [, feature] of serverParts()) feature.viewingRoutes?.(app, railway, !dispatcher);

  const preHandler = (request: FastifyRequest): Promise<void> =>
    Promise.resolve(void selectionOf(request.query as z.output<typeof liveQuery>, railway));
  serveSocket(
    app,
    '/api/v1/live',
    {
      summary: 'The WebSocket, of ServerMessage and CommandMessage',
      access: anyRole,
      query: liveQuery,
      options: { preHandler },
    },
    (socket, request) => {
      const caller = sessions.callerNow(request);
      const { query } = request;
      if (caller) live.accept(socket, caller, selectionOf(query, railway), query.answers === '1');
      else socket.terminate();
    },
  );
}

/** The routes that need the server that works the railway. */
export async function serveWorking(
  app: FastifyInstance,
  parts: ApiParts,
  control: Control,
  simulation?: SimulationPort,
): Promise<void> {
  const { sessions, live, past } = parts;
  const userOf = (request: FastifyRequest): User | undefined => sessions.callerOf(request)?.user;
  control.eachFeature((feature) => feature.routes?.(app));
  serveAccounts(app, { accounts: sessions.accounts, live, recorder: control.recorder }, userOf);
  serveMaintenance(app, control);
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
