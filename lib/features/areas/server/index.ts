import type { ServerFeature } from '../../../server/feature';
import { anyRole, serve } from '../../../server/http/route';
import { refuse } from '../../../server/http/web';
import { handoverOf } from '../handover';
import { handover } from '../wire';
import { allStop } from './all-stop';
import { Areas } from './areas';

export const areas: ServerFeature = {
  run({ recorder, executor, dispatcher, clock }) {
    const own = new Areas(recorder);
    dispatcher.onAccepted((interlocking, user) => own.lend(interlocking, user));
    return {
      handlers: { ...own.handlers(), ...allStop(recorder, executor, dispatcher.ask, clock) },
      start: (reservedFor) => own.start(reservedFor),
      arrive: (name) => own.arrive(name),
    };
  },
  viewingRoutes(app, railway) {
    serve(
      app,
      'GET /api/v1/areas/:id/handover',
      { summary: 'What is in force in an area', access: anyRole, answer: handover },
      (request, reply) => {
        const area = railway.centre.areas.find(({ id }) => id === request.params.id);
        return area ? handoverOf(area, railway, railway.alarms()) : refuse(reply, 404, 'There is no such area');
      },
    );
  },
};
