import type { EventSpecs } from '../../railway/journal/events';

export type AreaEvent =
  | {
      type: 'area';
      area: string;
      how: 'taken' | 'accepted' | 'forced' | 'released' | 'borrowed' | 'reserved';
      by: string;
      was?: string;
      reason?: string;
    }
  | { type: 'areaOffer'; area: string; to: string | null; by: string }
  | { type: 'areaStop'; area: string; stopped: boolean; by: string };

declare module '../../railway/journal/events' {
  interface Events {
    areas: AreaEvent;
  }
}

const tenures = {
  taken: 'taken by',
  accepted: 'accepted by',
  forced: 'taken by force by',
  released: 'given up by',
  borrowed: 'lent, for as long as it is connected, to',
  reserved: 'reserved for',
};

export const areaEvents: EventSpecs<AreaEvent> = {
  area: {
    kind: 'area',
    words: (event) =>
      `Area ${event.area} ${tenures[event.how]} ${event.by}${event.was ? ` from ${event.was}` : ''}${event.reason ? `: ${event.reason}` : ''}`,
  },
  areaOffer: {
    kind: 'area',
    words: (event) =>
      event.to
        ? `Area ${event.area} offered to ${event.to} by ${event.by}`
        : `Offer of area ${event.area} ended by ${event.by}`,
  },
  areaStop: {
    kind: 'protection',
    words: (event) =>
      `${event.stopped ? 'All signals held at stop' : 'Working resumed'} in area ${event.area} by ${event.by}`,
  },
};
