import type { FastifyInstance } from 'fastify';
import { positions } from '../wire';
import type { Control } from '../../../server/core/control';
import { refuse } from '../../../server/http/web';

export function serveDescriber(app: FastifyInstance, { recorder, describer }: Control): void {
  app.get('/api/v1/describer/counts', () => describer.counts());
  app.post('/api/v1/positions', (request, reply) => {
    const reports = positions.parse(request.body);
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
  });
}
