import type { EventSpecs } from '../../railway/journal/events';
import { sentence } from '../../railway/picture';

export type AutomationEvent =
  /** A function that Signaldesk holds: fleeting, which has a route, or an emergency shunt. */
  { type: 'automation'; object: string; what: Automation; on: boolean; route?: string; by: string; because?: string };

declare module '../../railway/journal/events' {
  interface Events {
    automation: AutomationEvent;
  }
}

export type Automation = 'fleeting' | 'emergency shunt';

export const automationEvents: EventSpecs<AutomationEvent> = {
  automation: {
    kind: 'automation',
    words: (event) =>
      `${sentence(event.what)} ${event.on ? 'on' : 'off'} at ${event.object}${event.route ? `, route ${event.route}` : ''}${event.because ? `: ${event.because}` : `, by ${event.by}`}`,
  },
};
