import type { FastifyInstance } from 'fastify';
import { keyOf } from '../../railway/journal/memory';
import type { Railway } from '../../railway/railway';
import { trendsOf } from '../../features/alarms/trends';
import { addressingOf } from '../../site/bits/addressing';
import type { LinkDef } from '../../model/site';
import type { Clock } from '../../util/time/clock';
import { samplesQuery } from '../../wire/http';
import type { BitRow } from '../../wire/maintenance';
import type { Control } from '../core/control';
import { refuse } from './web';

function bitRows(railway: Railway, link: LinkDef): BitRow[] {
  const { memory } = railway;
  const addressing = addressingOf(link);
  return link.bits.map(({ name, direction, station, bit, uses }) => {
    const [known, heard] = [memory.bits.get(keyOf(link.id, name)), memory.stations.get(keyOf(link.id, station))];
    const view = direction === 'indication' && uses[0] ? railway.view(uses[0].object) : undefined;
    const doubt = view?.integrity === 'lost' ? view.lostBecause : undefined;
    const quality =
      heard?.status !== 'up' ? (heard?.reason ?? 'not heard yet') : !known ? 'not sent yet' : (doubt ?? 'good');
    return {
      link: link.id,
      name,
      direction,
      address: `station ${station}, ${addressing.describe(bit)}`,
      level: quality === 'good' && known ? known.level : null,
      quality,
      changedAt: known?.changedAt ?? null,
      feeds: uses.map(({ object, function: used }) => ({ object, function: used })),
    };
  });
}

export function serveMaintenance(app: FastifyInstance, { railway, field }: Control, clock: Clock): void {
  type OnSide = { Params: { id: string; side: string } };
  const NO_SIDE = 'There is no such link or side';
  app.get('/api/v1/links/history', (request) => field.monitor.history(samplesQuery.parse(request.query).samples));
  app.get<OnSide>('/api/v1/links/:id/bits', ({ params }, reply) => {
    const link = railway.site.links.find(({ id }) => id === params.id);
    return link ? bitRows(railway, link) : refuse(reply, 404, 'There is no such link');
  });
  app.get<OnSide>(
    '/api/v1/links/:id/:side/frames',
    ({ params }, reply) => field.monitor.frames(params.id, params.side) ?? refuse(reply, 404, NO_SIDE),
  );
  app.get<OnSide>('/api/v1/links/:id/:side/capture', ({ params: { id, side } }, reply) => {
    const capture = field.monitor.capture(id, side);
    return capture === undefined
      ? refuse(reply, 404, NO_SIDE)
      : reply
          .type('application/jsonl')
          .header('content-disposition', `attachment; filename="${id}-${side}.jsonl"`)
          .send(capture);
  });
  app.get('/api/v1/trends', () => trendsOf(railway.memory, clock.wallMs()));
}
