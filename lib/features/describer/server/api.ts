import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import type { Railway } from '../../../railway/railway';
import type { Recorder } from '../../../server/core/recorder';
import { anyRole, done, serve } from '../../../server/http/route';
import type { Access } from '../../../server/http/route';
import { refuse } from '../../../server/http/web';
import { mayReportPositions } from '../../../wire/roles';
import { berthView, positions, sourceCounts, trainList } from '../wire';
import type { SourceCounts } from '../wire';
import type { Describer } from './describer';

const reporters: Access = { may: mayReportPositions, refusal: 'Only a maintainer or a supervisor reports positions' };

export function serveBerths(app: FastifyInstance, railway: Railway): void {
  serve(app, 'GET /api/v1/berths', { summary: 'Every berth', access: anyRole, answer: z.array(berthView) }, () =>
    railway.parts.berths.all(),
  );
  serve(
    app,
    'GET /api/v1/trains',
    { summary: 'Each train, with its history', access: anyRole, answer: trainList },
    () => railway.parts.berths.trains(),
  );
}

export function serveCounts(app: FastifyInstance, counts: () => SourceCounts): void {
  serve(
    app,
    'GET /api/v1/describer/counts',
    { summary: 'Messages by neighbour and feed', access: anyRole, answer: sourceCounts },
    counts,
  );
}

export function servePositions(app: FastifyInstance, recorder: Recorder, describer: Describer): void {
  serve(
    app,
    'POST /api/v1/positions',
    { summary: "Takes trains' positions", access: reporters, body: positions, answer: done },
    (request, reply) => {
      const reports = request.body;
      const { lines } = describer.positions;
      const unknown = reports.find(({ line }) => line !== undefined && !lines.includes(line));
      if (unknown)
        return refuse(
          reply,
          400,
          `No berth is on line "${unknown.line}"; the site has ${lines.join(', ') || 'none that is bounded by position'}`,
        );
      recorder.together(() => reports.forEach((report) => describer.positions.report(report)));
      return {};
    },
  );
}
