import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { Disk } from '../../journal/journal';
import { handoverOf } from '../../features/areas/handover';
import { protectionOf, warningsOf } from '../../features/protection/worksite';
import { layoutOf } from '../../model/site';
import type { Layout } from '../../model/site';
import type { Clock } from '../../util/time/clock';
import { liveQuery, protectionQuery } from '../../wire/http';
import type { User } from '../../wire/roles';
import { isTrainee } from '../../wire/simulation';
import type { SimulationPort } from '../../wire/simulation';
import { serveAccounts } from '../auth/accounts-api';
import type { Control } from '../core/control';
import { serveDescriber } from '../../features/describer/server/api';
import { serveLog, serveReplay } from './history-api';
import type { Past } from './history-api';
import type { Live, Source } from './live';
import { serveMaintenance } from './maintenance-api';
import { objectDetail } from './object-detail';
import type { Sessions } from '../auth/sessions';
import { serveSignIn } from '../auth/sign-in-api';
import { serveSimulation } from './simulation-api';
import { serveSso } from '../auth/sso';
import type { SsoSettings } from '../auth/sso';
import { selectionOf } from './live/stream';
import { refuse } from './web';

export interface ApiParts {
  sessions: Sessions;
  live: Live;
  past: Past;
}

/** The routes that only show the railway, which are all that a viewer server has. */
export function serveViewing(
  app: FastifyInstance,
  parts: ApiParts,
  { railway, recorder }: Source,
  disk: Disk,
  sso?: SsoSettings,
): void {
  const { sessions, live, past } = parts;
  serveSignIn(app, sessions, live, recorder);
  if (sso) serveSso(app, sso, sessions, recorder);
  serveReplay(app, past);
  app.get('/api/v1/berths', () => railway.berths.all());
  app.get('/api/v1/trains', () => railway.berths.trains());
  app.get('/api/v1/site', (): Layout => layoutOf(railway.site));
  app.get('/api/v1/objects', () => railway.objects());
  app.get('/api/v1/alarms', () => railway.alarms());
  app.get<{ Params: { id: string } }>('/api/v1/objects/:id/detail', (request, reply) => {
    const def = railway.network.find(request.params.id);
    return def ? objectDetail(railway, disk, def) : refuse(reply, 404, 'There is no such object');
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
    const query = liveQuery.parse(request.query);
    if (caller) live.accept(socket, caller, selectionOf(query, railway), query.answers === '1');
    else socket.terminate();
  });
}

/** The routes that need the server that works the railway. */
export async function serveWorking(
  app: FastifyInstance,
  parts: ApiParts,
  control: Control,
  clock: Clock,
  simulation?: SimulationPort,
): Promise<void> {
  const { sessions, live, past } = parts;
  const userOf = (request: FastifyRequest): User | undefined => sessions.callerOf(request)?.user;
  serveDescriber(app, control);
  serveAccounts(app, { accounts: sessions.accounts, live, recorder: control.recorder }, userOf);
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
