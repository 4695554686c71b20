import type { Booking, Service, SimulationSettings } from '../../model/simulation';
import type { Entry } from './entries';

/** A site with no trains of its own gets one at each entry this often, up to one train for every so many signals. */
const WANDERER_EVERY_S = 90;
const SIGNALS_A_TRAIN = 7;

/** A train that is due, or that keeps falling due. */
export interface Source {
  /** Where it appears: at an end of the layout, or at the booking's own signal. */
  entry?: Entry;
  booking: Omit<Booking, 'atS'>;
  dueS: number;
  /** That of its next train, once that has been asked for. */
  description?: string;
  /** For one that repeats: its service, if it has one, how often it runs, and how many may be running. */
  repeats?: { service: string | undefined; everyS: number; max: number };
}

export function sourceOf(
  booking: Booking,
  entries: readonly Entry[],
  entersBy: (entry: Entry, booking: Booking) => boolean,
): Source {
  return { booking, dueS: booking.atS, entry: entries.find((entry) => entersBy(entry, booking)) };
}

export const bookingOf = ({ name, from, calls, lengthM, gauge, firstS }: Service): Booking => ({
  name,
  from,
  lengthM,
  gauge,
  atS: firstS,
  calls: calls.map((track) => ({ track, stops: true })),
});

/** The site's own trains: its timetable and its services, or with neither, trains that wander. */
export function siteSources(
  { services, timetable }: SimulationSettings,
  entries: readonly Entry[],
  signals: number,
  sourceFor: (booking: Booking) => Source,
): Source[] {
  const repeating = services.map((service) => ({
    ...sourceFor(bookingOf(service)),
    repeats: { service: service.name, everyS: service.everyS, max: service.maxTrains },
  }));
  if (timetable || services.length > 0) return [...(timetable?.trains.map(sourceFor) ?? []), ...repeating];
  const lengthM = Math.max(
    10,
    Math.min(100, ...entries.filter(({ atBuffer }) => atBuffer).map((road) => road.lengthM - 15)),
  );
  const repeats = {
    service: undefined,
    everyS: WANDERER_EVERY_S,
    max: Math.max(2, Math.round(signals / SIGNALS_A_TRAIN)),
  };
  return entries
    .toSorted((a, b) => Number(a.atBuffer) - Number(b.atBuffer))
    .map((entry) => ({ entry, repeats, dueS: 0, booking: { name: 'Train', lengthM, calls: [] } }));
}
