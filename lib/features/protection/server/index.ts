import type { ServerFeature } from '../../../server/feature';
import { anyRole, serve } from '../../../server/http/route';
import { refuse } from '../../../server/http/web';
import { protectionAnswer, protectionQuery } from '../wire';
import { protectionOf, warningsOf } from '../worksite';
import { alarmOrphans, unblockOrphan } from './orphans';
import { Worksites } from './worksites';

export const protection: ServerFeature = {
  run: ({ recorder, executor, dispatcher }) => ({
    handlers: {
      ...new Worksites(recorder, executor, dispatcher.ask).handlers(),
      'block.remove': unblockOrphan(recorder),
    },
    start: () => alarmOrphans(recorder),
  }),
  viewingRoutes(app, railway) {
    serve(
      app,
      'GET /api/v1/protection',
      { summary: 'What a worksite would block', access: anyRole, query: protectionQuery, answer: protectionAnswer },
      (request, reply) => {
        const { tracks } = request.query;
        const unknown = tracks.find((id) => !railway.network.findOf('track', id));
        if (unknown !== undefined) return refuse(reply, 404, `There is no track "${unknown}"`);
        const protection = protectionOf(tracks, railway.network);
        const { signals, points, routes } = protection;
        return { tracks: protection.tracks, signals, points, routes, warnings: warningsOf(protection, railway) };
      },
    );
  },
};
