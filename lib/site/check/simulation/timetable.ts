import type { Network } from '../../../model/network';
import type { Problems } from '../../format/problems';
import type { YamlFile } from '../../format/yaml-file';
import type { Call, Timetable } from '../../../model/simulation';
import { placeProblems } from './places';
import * as schema from './schema';

const DAY_S = 86_400;

export function readTimetable(file: YamlFile, network: Network, problems: Problems): Timetable | undefined {
  if (!file.hasFormat(schema.TIMETABLE_FORMAT)) return undefined;
  file.allowOnly(['format', 'start', 'trains', 'services']);
  const startS = file.read(['start'], schema.timetable.start);
  const services = new Map(file.named(['services'], schema.timetable.service).map((entry) => [entry.id, entry]));
  const known = (name: string): boolean => services.has(name) || file.refused.has(name);
  for (const { value, where } of services.values()) {
    for (const { track } of value.calls)
      if (!network.findOf('track', track)) problems.error(where, `there is no track ${track}`);
    const times = value.calls.flatMap(({ arrive, pass, depart }) =>
      [arrive, pass, depart].filter((time) => typeof time === 'number'),
    );
    if (times.some((time, at) => time < (times[at - 1] ?? 0) && time > (times[at - 1] ?? 0) - DAY_S / 2))
      problems.warning(where, 'its times go backwards');
    if (value.then !== undefined && !known(value.then)) problems.error(where, `there is no service ${value.then}`);
  }

  const trains = file.listed(['trains'], schema.timetable.train).map(({ value: { at, service, ...train }, where }) => {
    const faults = [
      ...placeProblems(train, [], network),
      ...(known(service) ? [] : [`there is no service ${service}`]),
    ];
    for (const fault of faults) problems.error({ ...where, object: service }, fault);
    // A time that is far earlier than the one before it is on the next day.
    let latestS = startS ?? 0;
    const since = (timeS: number | boolean | undefined): number | undefined => {
      if (typeof timeS !== 'number') return undefined;
      latestS = timeS + Math.max(0, Math.round((latestS - timeS) / DAY_S)) * DAY_S;
      return latestS - (startS ?? 0);
    };
    const atS = since(at) ?? 0;
    const calls: Call[] = [];
    const worked = new Set<string>();
    for (let next = services.get(service); next && !worked.has(next.id); next = services.get(next.value.then ?? '')) {
      worked.add(next.id);
      const as = next.id;
      for (const { track, arrive, depart, pass } of next.value.calls) {
        calls.push({
          track,
          as,
          stops: pass === undefined || pass === false,
          arriveS: since(arrive ?? pass),
          departS: since(depart),
        });
      }
    }
    return { ...train, name: service, atS, calls };
  });
  return startS === undefined ? undefined : { startS, trains: trains.sort((a, b) => a.atS - b.atS) };
}
