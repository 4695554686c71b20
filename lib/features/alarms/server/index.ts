import type { ServerFeature } from '../../../server/feature';
import { anyRole, serve, staff } from '../../../server/http/route';
import { InputError } from '../../../util/errors';
import { period } from '../../../wire/history';
import { trendsOf } from '../trends';
import { figuresAnswer, trendsAnswer } from '../wire';
import { LikelyCauses } from './causes';
import { alarmHandlers, expireShelves } from './commands';
import { TrendWatch } from './trend-watch';
import { RailwayWatch } from './watch';

const MAX_FIGURES_MS = 31 * 86_400_000;

export const alarms: ServerFeature = {
  run({ railway, recorder, clock }) {
    const causes = (recorder.alarms.causes = new LikelyCauses(recorder, clock));
    const trends = new TrendWatch(recorder, clock);
    const watch = new RailwayWatch(railway, recorder.alarms, railway.site.timing, clock);
    recorder.onExamined((examined) => watch.examine(examined));
    return {
      handlers: alarmHandlers(recorder, causes.floods, clock),
      routes(app) {
        serve(
          app,
          'GET /api/v1/trends',
          { summary: 'Throw times and flickers', access: staff, answer: trendsAnswer },
          () => trendsOf(railway.memory, clock.wallMs()),
        );
      },
      everySecond: () => expireShelves(recorder, clock.wallMs()),
      everyMinute: () => trends.judge(),
      simulatorRestarting: () => watch.excuse(),
      stop() {
        watch.stop();
        causes.floods.stop();
      },
    };
  },
  historyRoutes(app, history) {
    serve(
      app,
      'GET /api/v1/alarms/figures',
      { summary: 'Rate, floods and worst sources', access: anyRole, query: period, answer: figuresAnswer },
      (request) => {
        const asked = request.query;
        if (asked.to - asked.from > MAX_FIGURES_MS) throw new InputError('Alarm figures are for 31 days at most');
        return history.ask('alarmFigures', asked);
      },
    );
  },
};
