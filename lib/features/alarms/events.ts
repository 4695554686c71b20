import type { EventSpecs } from '../../railway/journal/events';

export type TrendEvent =
  { type: 'throw'; object: string; lie: string; ms: number } | { type: 'flicker'; object: string };

declare module '../../railway/journal/events' {
  interface Events {
    alarms: TrendEvent;
  }
}

export const trendEvents: EventSpecs<TrendEvent> = {
  throw: {
    kind: 'indication',
    hidden: true,
    words: (event) => `Points ${event.object} went ${event.lie} in ${(event.ms / 1000).toFixed(1)} s`,
  },
  flicker: { kind: 'indication', routine: true, hidden: true, words: (event) => `Track ${event.object} flickered` },
};
