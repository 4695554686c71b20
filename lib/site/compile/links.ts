import { GENISYS_STATIONS } from '../../field/protocols/genisys/settings';
import { systems } from '../../field/systems';
import { describeAddress } from '../../field/transports/transport';
import type { LinkDef } from '../../model/links';
import { directions } from '../../model/objects';
import type { Binding } from '../bits/binding';
import type { Problems } from '../format/problems';
import * as schema from '../format/schema';
import type { InterlockingEntry, LinkEntry } from '../format/schema';
import type { Entry, YamlFile } from '../format/yaml-file';
import { linkSettings } from './link-settings';

/** A link, with what its entry says about binding its list. */
export interface ReadLink extends Pick<Binding, 'link' | 'where' | 'bind' | 'portPrefixes'> {
  entry: LinkEntry;
}

/** The higher unit numbers of an RTU line are reserved. */
const LAST_RTU_UNIT = 247;

function checkStations(
  link: LinkDef,
  { where }: Entry<LinkEntry>,
  served: Entry<InterlockingEntry>[],
  problems: Problems,
): void {
  if (link.protocol === 'genisys' && link.stations.length > GENISYS_STATIONS) {
    problems.error(where, `a ${systems[link.system].name} link has at most ${GENISYS_STATIONS} stations`);
  }
  const [lowest, highest] = [
    link.protocol === 'modbus-tcp' ? 0 : 1,
    link.protocol === 'modbus-rtu' ? LAST_RTU_UNIT : 255,
  ];
  for (const each of served) {
    for (const station of new Set(each.value.stations)) {
      if (station < lowest || station > highest)
        problems.error(
          each.where,
          `stations on link ${link.id} are numbered from ${lowest} to ${highest}, not ${station}`,
        );
      const [first, second] = link.stations.filter(({ address }) => address === station);
      if (second?.interlocking !== each.id) continue;
      problems.error(each.where, `station ${station} on link ${link.id} already belongs to ${first?.interlocking}`);
    }
  }
}

export function buildLinks(
  main: YamlFile,
  entries: Entry<LinkEntry>[],
  interlockings: Entry<InterlockingEntry>[],
  problems: Problems,
): ReadLink[] {
  const refused = new Set(main.refused);
  for (const { value, where } of interlockings) {
    if (!entries.some(({ id }) => id === value.link) && !refused.has(value.link)) {
      problems.error(where, `there is no link ${value.link}`);
    }
  }
  const owners = new Map<string, string>();
  return entries.flatMap((entry) => {
    const served = interlockings.filter(({ value }) => value.link === entry.id);
    const stations = served.flatMap((each) =>
      each.value.stations.map((address) => ({ address, interlocking: each.id })),
    );
    const link = linkSettings(entry, stations, problems);
    if (!link) return [];
    checkStations(link, entry, served, problems);
    if (stations.length === 0 && refused.size === 0) problems.error(entry.where, 'no interlocking uses this link');
    for (const resource of [
      ...[link.address, link.standby].flatMap((each) => (each ? describeAddress(each) : [])),
      link.bitsFile,
    ]) {
      if (owners.has(resource)) problems.error(entry.where, `link ${owners.get(resource)} already uses ${resource}`);
      owners.set(resource, link.id);
    }
    const bind: Binding['bind'] = { indication: new Map(), control: new Map() };
    for (const direction of directions) {
      for (const { id, value, where } of main.named(['links', entry.id, 'bind', `${direction}s`], schema.pattern)) {
        bind[direction].set(id, { pattern: value, where });
      }
    }
    return { link, where: entry.where, entry: entry.value, bind, portPrefixes: entry.value.portPrefix };
  });
}
