import type { ServerFeature } from '../../../server/feature';
import { EmergencyShunts } from './emergency-shunt';
import { emulation } from './emulation';
import { Fleeting } from './fleeting';
import { longRoutes } from './long-route';

export const automation: ServerFeature = {
  run({ railway, recorder, dispatcher: { ask }, clock }) {
    const watchers = [new Fleeting(recorder, ask, clock), new EmergencyShunts(recorder, clock)];
    return {
      handlers: longRoutes(railway, ask),
      extraSteps: ({ name }, def, request) =>
        name === 'route.set' && def.kind === 'route' && def.emulated
          ? emulation(def, request, railway, ask)
          : undefined,
      stop: () => watchers.forEach((watcher) => watcher.stop()),
    };
  },
};
