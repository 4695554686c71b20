/** Every HTTP route, with who may use it. The server enforces this list, and the OpenAPI description is made from it. */
import { z } from 'zod';
import { centre } from '../../wire/centre';
import { debrief } from '../../wire/debrief';
import { berthView, positions, sourceCounts, trainList } from '../../features/describer/wire';
import { chartQuery, frameQuery, logFilter, logQuery, period } from '../../wire/history';
import {
  accountChange,
  accountList,
  actingQuery,
  baseQuery,
  liveQuery,
  newAccount,
  objectDetail,
  protectionQuery,
  resumeQuery,
  samplesQuery,
  session,
  signInBody,
  ticketAnswer,
} from '../../wire/http';
import { mayInvestigate, mayReportPositions, maySimulate, maySupervise } from '../../wire/roles';
import type { Role } from '../../wire/roles';
import { simulationAction, simulationStatus } from '../../wire/simulation';
import { alarm, objectView } from '../../wire/states';

/** Who may use a route, and what anyone else who is signed in is told. */
export interface Access {
  may(role: Role): boolean;
  refusal: string;
}

export interface Route {
  summary: string;
  /** With none, it needs no signing in. */
  access?: Access;
  query?: z.ZodType;
  body?: z.ZodType;
  answer?: z.ZodType;
  /** The media type of an answer that is not JSON. */
  type?: string;
  /** Where that is not 200 alone, the statuses of answers that are not refusals. */
  statuses?: number[];
}

const anyRole: Access = { may: () => true, refusal: '' };
const staff: Access = { may: mayInvestigate, refusal: 'The viewer role cannot read that' };
const supervisors: Access = { may: maySupervise, refusal: 'Only a supervisor manages accounts' };
const reporters: Access = { may: mayReportPositions, refusal: 'Only a maintainer or a supervisor reports positions' };
const simulators: Access = { may: maySimulate, refusal: 'The viewer role can change nothing' };

const route = (access: Access, summary: string, more: Partial<Route> = {}): Route => ({ summary, access, ...more });

export const routes: Record<string, Route> = {
  'GET /healthz': {
    summary:
      '200 once every station has answered or failed; 503 before, on a standby, and on a viewer server that is behind',
    statuses: [200, 503],
    answer: z.object({ ok: z.boolean() }),
  },
  'GET /metrics': { summary: 'Prometheus figures', type: 'text/plain' },
  'GET /api/v1/openapi.json': { summary: 'This description' },
  'GET /api/v1/session': { summary: 'The site, and who is signed in', query: actingQuery, answer: session },
  'POST /api/v1/sign-in': { summary: 'Sets the session cookie', query: baseQuery, body: signInBody },
  'POST /api/v1/sign-out': {
    summary: 'Ends the session, and closes its sockets',
    query: baseQuery.extend(actingQuery.shape),
  },
  'GET /api/v1/sso/start': {
    summary: 'Sends a browser to the OpenID Connect provider',
    query: baseQuery,
    statuses: [302],
  },
  'GET /api/v1/sso/callback': { summary: 'Where the provider sends it back', statuses: [302] },
  'GET /api/v1/resume': {
    summary: 'In a cluster: sets the cookie for a ticket, and opens the desk',
    query: resumeQuery,
    statuses: [302],
  },
  'POST /api/v1/ticket': route(anyRole, 'In a cluster: a ticket for this session', { answer: ticketAnswer }),
  'GET /api/v1/live': route(anyRole, 'The WebSocket, of ServerMessage and CommandMessage', {
    query: liveQuery,
    statuses: [101],
  }),
  'GET /api/v1/site': route(anyRole, 'The layout that the diagram draws'),
  'GET /api/v1/objects': route(anyRole, 'Every object', { answer: z.array(objectView) }),
  'GET /api/v1/objects/:id/detail': route(anyRole, "An object's bits and recent events", { answer: objectDetail }),
  'GET /api/v1/alarms': route(anyRole, 'The alarms that are not normal', { answer: z.array(alarm) }),
  'GET /api/v1/alarms/figures': route(anyRole, 'Rate, floods and worst sources', { query: period }),
  'GET /api/v1/centre': route(anyRole, 'Areas, desks, worksites and overrides', { answer: centre }),
  'GET /api/v1/areas/:id/handover': route(anyRole, 'What is in force in an area'),
  'GET /api/v1/protection': route(anyRole, 'What a worksite would block', { query: protectionQuery }),
  'GET /api/v1/berths': route(anyRole, 'Every berth', { answer: z.array(berthView) }),
  'GET /api/v1/trains': route(anyRole, 'Each train, with its history', { answer: trainList }),
  'GET /api/v1/describer/counts': route(anyRole, 'Messages by neighbour and feed', { answer: sourceCounts }),
  'POST /api/v1/positions': route(reporters, "Takes trains' positions", { body: positions }),
  'GET /api/v1/users': route(supervisors, 'The accounts', { answer: accountList }),
  'POST /api/v1/users': route(supervisors, 'Adds an account', { body: newAccount }),
  'POST /api/v1/users/:name': route(supervisors, 'Changes an account', { body: accountChange }),
  'POST /api/v1/users/:name/remove': route(supervisors, 'Removes an account'),
  'GET /api/v1/simulation': route(anyRole, 'In the demo: its faults and trains', { answer: simulationStatus }),
  'POST /api/v1/simulation': route(simulators, 'In the demo: an action', { body: simulationAction }),
  'GET /api/v1/simulation/debrief': route(anyRole, "In the demo: the latest exercise's debrief", { answer: debrief }),
  'GET /api/v1/replay/extent': route(anyRole, 'What the journal covers'),
  'GET /api/v1/replay/frame': route(anyRole, 'The railway at a moment', { query: frameQuery }),
  'GET /api/v1/replay/marks': route(anyRole, "The timeline's marks", { query: period }),
  'GET /api/v1/replay/sites/:revision': route(anyRole, 'A past layout'),
  'GET /api/v1/replay/export': route(staff, 'A period as a file', { query: period, type: 'application/octet-stream' }),
  'GET /api/v1/log': route(staff, 'A page of the log', { query: logQuery }),
  'GET /api/v1/log.csv': route(staff, 'The log', { query: logFilter, type: 'text/csv' }),
  'GET /api/v1/traces': route(staff, 'The changes of some bits', { query: chartQuery }),
  'GET /api/v1/trends': route(staff, 'Throw times and flickers'),
  'GET /api/v1/links/history': route(staff, "Each link's recent figures", { query: samplesQuery }),
  'GET /api/v1/links/:id/bits': route(staff, "A link's bits"),
  'GET /api/v1/links/:id/:side/frames': route(staff, "A side's latest frames"),
  'GET /api/v1/links/:id/:side/capture': route(staff, 'Those frames as a capture', { type: 'application/jsonl' }),
};
