/** A TS2 file's services and trains. What cannot be used is left out with a warning: it never costs the layout. */
import { z } from 'zod';
import { groupBy } from '../../util/collections';
import { TIMETABLE_FORMAT } from '../../site/check/simulation/schema';
import type { End, Graph } from './graph';
import { isLine, isPoints, isSignal, sidesOf } from './graph';
import { flag, link, name, optionalNumber } from './source';
import type { Item, Source } from './source';

const time = name.pipe(z.string().regex(/^(([01]?\d|2[0-3]):[0-5]\d:[0-5]\d)?$/, 'must be a time of day'));
const line = z.object({
  placeCode: name,
  trackCode: name,
  mustStop: flag,
  scheduledArrivalTime: time,
  scheduledDepartureTime: time,
});
const service = z.object({
  lines: z.array(line).default([]),
  nextServiceCode: name,
  postActions: z.array(z.object({ actionCode: name, actionParam: name })).nullish(),
});
const train = z.object({
  serviceCode: name,
  trainTypeCode: name,
  appearTime: time,
  trainHead: z.object({ trackItem: link, previousTI: link }),
});
const file = z.object({
  options: z.object({ currentTime: time }).prefault({}),
  services: z.record(z.string(), service).default({}),
  trainTypes: z.record(z.string(), z.object({ length: optionalNumber, maxSpeed: optionalNumber })).default({}),
  trains: z.array(train).default([]),
});

/** What the layout made of the source's items. */
export interface Naming {
  graph: Graph;
  trackOf(item: Item): string | undefined;
  /** Only for a signal that a train can be started from. */
  signalOf(item: Item): string | undefined;
}

/** The first signal that applies to a train, with no points before it. */
function signalAhead(
  { trackItem, previousTI }: z.output<typeof train>['trainHead'],
  { items }: Source,
  naming: Naming,
): string | undefined {
  const item = items.get(trackItem ?? '');
  const side = item && sidesOf(item).find((each) => item[`${each}TiId`] === previousTI);
  let end: End | undefined = item && side && { item, side };
  for (let left = items.size; end && left > 0 && !isPoints(end.item); left--) {
    if (isSignal(end.item) && end.side === 'previous') return naming.signalOf(end.item);
    end = naming.graph.across({ item: end.item, side: end.side === 'previous' ? 'next' : 'previous' });
  }
  return undefined;
}

const some = (names: readonly string[]): string =>
  `${names.slice(0, 5).join(', ')}${names.length > 5 ? ` and ${names.length - 5} more` : ''}`;
const within = (low: number, value: number | undefined, high: number): number | undefined =>
  value ? Math.min(high, Math.max(low, Math.round(value))) : undefined;

/** The contents of a timetable file, if the source has a train that can run. */
export function timetableOf(
  json: unknown,
  source: Source,
  naming: Naming,
  warn: (text: string) => void,
): Record<string, unknown> | undefined {
  const { data, error } = file.safeParse(json);
  const [issue] = error?.issues ?? [];
  if (!data) return void warn(`the timetable is left out: ${issue?.path.join('.')}: ${issue?.message}`);
  const start = data.options.currentTime || '00:00:00';
  const places = groupBy(
    [...source.items.values()].filter((item) => isLine(item) && naming.trackOf(item)),
    (item) => `${item.placeCode} ${item.trackCode}`,
  );
  const codes = new Map(
    Object.keys(data.services).map((code) => [code, code.replace(/[^A-Za-z0-9-]+/g, '_').slice(0, 28)]),
  );
  const unknownStops = new Set<string>();

  const services = Object.entries(data.services).map(
    ([code, { lines, nextServiceCode, postActions }]): [string | undefined, unknown] => {
      const calls = lines.flatMap(
        ({ placeCode, trackCode, mustStop, scheduledArrivalTime: arrive, scheduledDepartureTime: depart }) => {
          const [longest] = placeCode
            ? (places.get(`${placeCode} ${trackCode}`) ?? []).toSorted(
                (a, b) => (b.realLength ?? 0) - (a.realLength ?? 0),
              )
            : [];
          if (!longest && mustStop) unknownStops.add(`${placeCode} ${trackCode}`.trim());
          const times = mustStop
            ? { arrive: arrive || undefined, depart: depart || undefined }
            : { pass: depart || arrive || true };
          return longest ? { track: naming.trackOf(longest), ...times } : [];
        },
      );
      const next = postActions?.find(({ actionCode }) => actionCode === 'SET_SERVICE')?.actionParam ?? nextServiceCode;
      return [codes.get(code), { calls, then: codes.get(next) }];
    },
  );

  const lost: string[] = [];
  const trains = data.trains.flatMap(({ serviceCode, trainTypeCode, appearTime, trainHead }) => {
    const signal = signalAhead(trainHead, source, naming);
    const { length, maxSpeed } = data.trainTypes[trainTypeCode] ?? {};
    if (!signal || !codes.has(serviceCode)) {
      lost.push(serviceCode || 'one with no service');
      return [];
    }
    return {
      at: appearTime || start,
      service: codes.get(serviceCode),
      signal,
      lengthM: within(5, length, 2000),
      speedKmh: within(1, maxSpeed && maxSpeed * 3.6, 1000),
    };
  });
  if (new Set(codes.values()).size < codes.size || [...codes.values()].includes(''))
    return void warn('the timetable is left out: its services do not have distinct codes');
  if (lost.length > 0)
    warn(`trains with no service, or no signal ahead of them on plain line, are left out: ${some(lost)}`);
  if (trains.length === 0) return undefined;
  if (unknownStops.size > 0)
    warn(`stops at places that no line has are left out of the timetable: ${some([...unknownStops])}`);
  return { format: TIMETABLE_FORMAT, start, trains, services: new Map(services) };
}
