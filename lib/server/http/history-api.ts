import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import type { FastifyInstance } from 'fastify';
import { InputError } from '../../util/errors';
import { logCsv } from '../../journal/csv';
import type { History } from '../../journal/history';
import { preciseTime } from '../../util/time/zone';
import { chartQuery, frameQuery, logFilter, logQuery, period } from '../../wire/history';
import { logFault } from '../core/faults';
import { inTurn, readInTurns } from '../storage/file-turns';

const MAX_FIGURES_MS = 31 * 86_400_000;

export interface Past {
  history: History;
  timeZone: string;
  /** With a running server: the time now, and whether all that has happened is in the file. */
  live?: { nowMs(): number; stored(): Promise<boolean> };
}

/** What a viewer may read. */
export function serveReplay(app: FastifyInstance, { history, live }: Past): void {
  app.get('/api/v1/replay/extent', async () => {
    const nowMs = live?.nowMs() ?? 0;
    const stored = await live?.stored();
    const extent = await history.ask('extent');
    return stored ? { ...extent, to: Math.max(extent.to, nowMs) } : extent;
  });
  app.get('/api/v1/replay/frame', (request) => history.ask('frame', frameQuery.parse(request.query)));
  app.get('/api/v1/replay/marks', (request) => history.ask('marks', period.parse(request.query)));
  app.get<{ Params: { revision: string } }>('/api/v1/replay/sites/:revision', (request) =>
    history.ask('layout', request.params.revision),
  );
  app.get('/api/v1/alarms/figures', (request) => {
    const asked = period.parse(request.query);
    if (asked.to - asked.from > MAX_FIGURES_MS) throw new InputError('Alarm figures are for 31 days at most');
    return history.ask('alarmFigures', asked);
  });
}

/** These name people's addresses and the site's own files, so a viewer may not read them. */
export function serveLog(app: FastifyInstance, { history, timeZone, live }: Past): void {
  const named = (at: number, ending: string): string =>
    `attachment; filename="signaldesk-${preciseTime(at, timeZone).slice(0, 19).replace(/\D/g, '')}.${ending}"`;
  app.get('/api/v1/log', (request) => history.ask('log', logQuery.parse(request.query)));
  app.get('/api/v1/log.csv', async (request, reply) => {
    const filter = logFilter.parse(request.query);
    await live?.stored();
    const { lastSeq, to } = await history.ask('extent');
    const rows = logCsv((query) => history.ask('log', query), filter, lastSeq, timeZone);
    return reply
      .type('text/csv; charset=utf-8')
      .header('content-disposition', named(to, 'csv'))
      .send(Readable.from(rows, { objectMode: false }));
  });
  app.get('/api/v1/traces', (request) => {
    const { bits, ...asked } = chartQuery.parse(request.query);
    return history.ask('traces', bits, asked);
  });
  app.get('/api/v1/replay/export', async (request, reply) => {
    const { from, to } = period.parse(request.query);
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
  });
}
