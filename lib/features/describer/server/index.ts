import type { RunningFeature, ServerFeature } from '../../../server/feature';
import { serveBerths, serveCounts, servePositions } from './api';
import { Describer } from './describer';
import { openFeeds } from './feed';
import { Timetabler } from './timetabler';

export const describer: ServerFeature = {
  open: async (site, clock) => ({ feeds: await openFeeds(site, process.env, clock) }),
  run(core): RunningFeature & { describer: Describer } {
    const own = new Describer(core.recorder, core);
    const timetabler = new Timetabler(core, own);
    return {
      describer: own,
      handlers: own.handlers(),
      routes(app) {
        serveCounts(app, () => own.counts());
        servePositions(app, core.recorder, own);
      },
      start: () => own.start(),
      close: () => own.stop(),
      trainsAppeared: (seen) => timetabler.take(seen),
    };
  },
  viewingRoutes(app, railway, viewer) {
    serveBerths(app, railway);
    if (viewer) serveCounts(app, () => ({}));
  },
};
