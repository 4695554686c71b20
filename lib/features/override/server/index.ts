import type { ServerFeature } from '../../../server/feature';
import { Overrides } from './overrides';

export const override: ServerFeature = {
  run({ recorder, dispatcher, clock }) {
    const own = new Overrides(recorder, dispatcher.ask, clock);
    return { handlers: own.handlers(), start: () => own.remind(), everyMinute: () => own.remind() };
  },
};
