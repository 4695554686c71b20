import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { logCsv } from '../../journal/csv';
import type { History } from '../../journal/history';
import { frameSchema } from '../../railway/api/frame';
import { preciseTime } from '../../util/time/zone';
import {
  chartQuery,
  extent,
  frameQuery,
  logAnswer,
  logFilter,
  logQuery,
  mark,
  period,
  trace,
} from '../../wire/history';
import { layoutAnswer } from '../../wire/layout';
import { logFault } from '../core/faults';
import { serverParts } from '../feature';
import { inTurn, readInTurns } from '../storage/file-turns';
import { anyRole, file, serve, staff } from './route';

export interface HistorySource {
  history: History;
  timeZone: string;
  /** With a running server: the time now, and whether all that has happened is in the file. */
  live?: { nowMs(): number; stored(): Promise<boolean> };
}

/** What a viewer may read. */
export function serveReplay(app: FastifyInstance, { history, live }: HistorySource): void {
  serve(
    app,
    'GET /api/v1/replay/extent',
    { summary: 'What the journal covers', access: anyRole, answer: extent },
    async () => {
      const nowMs = live?.nowMs() ?? 0;
      const stored = await live?.stored();
      const covered = await history.ask('extent');
      return stored ? { ...covered, to: Math.max(covered.to, nowMs) } : covered;
    },
  );
  serve(
    app,
    'GET /api/v1/replay/frame',
    { summary: 'The railway at a moment', access: anyRole, query: frameQuery, answer: frameSchema() },
    (request) => history.ask('frame', request.query),
  );
  serve(
    app,
    'GET /api/v1/replay/marks',
    { summary: "The timeline's marks", access: anyRole, query: period, answer: z.array(mark) },
    (request) => history.ask('marks', request.query),
  );
  serve(
    app,
    'GET /api/v1/replay/sites/:revision',
    { summary: 'A past layout', access: anyRole, answer: layoutAnswer },
    (request) => history.ask('layout', request.params.revision),
  );
  for (const [, feature] of serverParts()) feature.historyRoutes?.(app, history);
}

/** These name people's addresses and the site's own files, so a viewer may not read them. */
export function serveLog(app: FastifyInstance, { history, timeZone, live }: HistorySource): void {
  const named = (at: number, ending: string): string =>
    `attachment; filename="signaldesk-${preciseTime(at, timeZone).slice(0, 19).replace(/\D/g, '')}.${ending}"`;
  serve(
    app,
    'GET /api/v1/log',
    { summary: 'A page of the log', access: staff, query: logQuery, answer: logAnswer },
    (request) => history.ask('log', request.query),
  );
  serve(
    app,
    'GET /api/v1/log.csv',
    { summary: 'The log', access: staff, query: logFilter, answer: file, type: 'text/csv' },
    async (request, reply) => {
      // Whatever else the query has, such as `before`, must not narrow the file.
      const filter = logFilter.parse(request.query);
      await live?.stored();
      const { lastSeq, to } = await history.ask('extent');
      const rows = logCsv((query) => history.ask('log', query), filter, lastSeq, timeZone);
      return reply
        .type('text/csv; charset=utf-8')
        .header('content-disposition', named(to, 'csv'))
        .send(Readable.from(rows, { objectMode: false }));
    },
  );
  serve(
    app,
    'GET /api/v1/traces',
    { summary: 'The changes of some bits', access: staff, query: chartQuery, answer: z.array(trace) },
    (request) => {
      const { bits, from, to } = request.query;
      return history.ask('traces', bits, { from, to });
    },
  );
  serve(
    app,
    'GET /api/v1/replay/export',
    { summary: 'A period as a file', access: staff, query: period, answer: file, type: 'application/octet-stream' },
    async (request, reply) => {
      const { from, to } = request.query;
      const nowMs = live?.nowMs() ?? 0;
      const known = (await live?.stored()) ? nowMs : (await history.ask('extent')).to;
      const folder = await inTurn(() => mkdtemp(join(tmpdir(), 'signaldesk-export-')));
      const tidy = (): void => void inTurn(() => rm(folder, { recursive: true, force: true })).catch(logFault);
      await history.exportPeriod({ from, to: Math.min(to, known) }, join(folder, 'period')).catch((error: unknown) => {
        tidy();
        throw error;
      });
      return reply
        .type('application/octet-stream')
        .header('content-disposition', named(from, 'replay'))
        .send(readInTurns(join(folder, 'period')).on('close', tidy));
    },
  );
}
