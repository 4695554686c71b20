import type { FastifyInstance, FastifyRequest } from 'fastify';
import { positions } from '../../wire/describer';
import { mayReportPositions } from '../../wire/roles';
import type { User } from '../../wire/roles';
import type { Control } from '../control';
import { refuse } from '../web';

export function serveDescriber(
  app: FastifyInstance,
  { railway, recorder, describer }: Control,
  userOf: (request: FastifyRequest) => User | undefined,
): void {
  app.get('/api/v1/berths', () => railway.berths.all());
  app.get('/api/v1/trains', () => railway.berths.trains());
  app.get('/api/v1/describer/counts', () => describer.counts());
  app.post('/api/v1/positions', (request, reply) => {
    if (!mayReportPositions(userOf(request)?.role ?? 'viewer'))
      return refuse(reply, 403, 'Only a maintainer or a supervisor reports positions');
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
