import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import type { LinkDef } from '../../model/links';
import { keyOf } from '../../railway/journal/memory';
import type { Railway } from '../../railway/railway';
import { addressingOf } from '../../site/bits/addressing';
import { samplesQuery } from '../../wire/http';
import { bitRow, monitorLine, sideHistory } from '../../wire/maintenance';
import type { BitRow } from '../../wire/maintenance';
import type { Control } from '../core/control';
import { file, serve, staff } from './route';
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

export function serveMaintenance(app: FastifyInstance, { railway, field }: Control): void {
  const NO_SIDE = 'There is no such link or side';
  serve(
    app,
    'GET /api/v1/links/history',
    { summary: "Each link's recent figures", access: staff, query: samplesQuery, answer: z.array(sideHistory) },
    (request) => field.monitor.history(request.query.samples),
  );
  serve(
    app,
    'GET /api/v1/links/:id/bits',
    { summary: "A link's bits", access: staff, answer: z.array(bitRow) },
    ({ params }, reply) => {
      const link = railway.site.links.find(({ id }) => id === params.id);
      return link ? bitRows(railway, link) : refuse(reply, 404, 'There is no such link');
    },
  );
  serve(
    app,
    'GET /api/v1/links/:id/:side/frames',
    { summary: "A side's latest frames", access: staff, answer: z.array(monitorLine) },
    ({ params }, reply) => field.monitor.frames(params.id, params.side) ?? refuse(reply, 404, NO_SIDE),
  );
  serve(
    app,
    'GET /api/v1/links/:id/:side/capture',
    { summary: 'Those frames as a capture', access: staff, answer: file, type: 'application/jsonl' },
    ({ params: { id, side } }, reply) => {
      const capture = field.monitor.capture(id, side);
      return capture === undefined
        ? refuse(reply, 404, NO_SIDE)
        : reply
            .type('application/jsonl')
            .header('content-disposition', `attachment; filename="${id}-${side}.jsonl"`)
            .send(capture);
    },
  );
}
