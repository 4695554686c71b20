import { ringed } from '../../diagram/legend';
import type { BrowserFeature } from '../../ui/feature';
import { distantExit, longRouteHighlights } from './highlights';
import { LongRouteDesk } from './long-route-desk';
import { LongRoute } from './LongRoute';

import './automation.css';

export const automation: BrowserFeature = {
  desk: (desk) => ({ longRoutes: new LongRouteDesk(desk) }),
  question: (desk, step) => (step.type === 'chain' ? <LongRoute desk={desk} step={step} /> : undefined),
  highlights: longRouteHighlights,
  legend: () => ({ 'Signal marks': [ringed('Exit of a long route', distantExit)] }),
  examples: [
    ['1 11', 'See a long route'],
    ['1 fleet', 'Set its route again after each train'],
  ],
};
