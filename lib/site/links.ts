import { systems } from '../field/systems';
import { characterMs, describeAddress } from '../field/transports/transport';
import type { Address } from '../field/transports/transport';
import type { LinkDef } from './model';
import type { Problems } from './problems';
import type { InterlockingEntry, LinkEntry } from './schema';
import type { Entry } from './yaml-file';

/** What the default stale time allows for each station's turn, beyond its time on the line. */
const TURN_MS = 100;

function addressOf({ tcp, serial, baud, parity, stopBits }: LinkEntry): Address | undefined {
  if (serial === undefined) return tcp;
  return tcp ? undefined : { type: 'serial', path: serial, baud, parity, stopBits: stopBits === 2 ? 2 : 1 };
}

function buildLink(
  { id, value, where }: Entry<LinkEntry>,
  served: Entry<InterlockingEntry>[],
  problems: Problems,
): LinkDef {
  const system = systems[value.system];
  const stations = served.flatMap((each) => each.value.stations.map((address) => ({ address, interlocking: each.id })));
  const address = addressOf(value);
  if (!address) problems.error(where, 'give one of "tcp: HOST:PORT" and "serial: DEVICE"');
  if (value.pulseMs > system.maxPulseMs)
    problems.error(where, `a ${system.name} pulse is at most ${system.maxPulseMs} ms`);
  if (stations.length > system.stationsPerLink) {
    problems.error(where, `a ${system.name} link has at most ${system.stationsPerLink} stations`);
  }
  for (const each of served) {
    for (const station of new Set(each.value.stations)) {
      const [first, second] = stations.filter(({ address: other }) => other === station);
      if (second?.interlocking !== each.id) continue;
      problems.error(each.where, `station ${station} on link ${id} already belongs to ${first?.interlocking}`);
    }
  }

  // The longest answer is a recall of every byte: two characters for each, and a third where its value is escaped.
  const recallMs = Math.ceil((address ? characterMs(address) : 0) * (10 + (3 * system.bitsPerStation) / 8));
  const { dialect, checkback, securePolls, pollMs, responseMs, attempts } = value;
  const staleMs =
    value.staleMs ?? Math.max(2000, pollMs + responseMs * attempts + (recallMs + TURN_MS) * stations.length);
  if (staleMs <= pollMs + responseMs) problems.error(where, 'staleMs must be more than pollMs and responseMs together');
  const modeByte = value.modeByte ?? (dialect === 'standard' || checkback);
  return {
    id,
    system: value.system,
    address: address ?? { type: 'tcp', host: id, port: 0 },
    genisys: {
      dialect,
      checkback,
      securePolls,
      modeByte,
      pollMs,
      responseMs,
      attempts,
      staleMs,
      frameMs: responseMs + recallMs,
      recallMs: value.recallMs,
    },
    pulseMs: value.pulseMs,
    firstBit: value.firstBit === 1 ? 1 : 0,
    bitsFile: value.bits,
    stations,
    bits: [],
  };
}

export function buildLinks(
  entries: Entry<LinkEntry>[],
  interlockings: Entry<InterlockingEntry>[],
  refused: ReadonlySet<string>,
  problems: Problems,
): LinkDef[] {
  for (const { value, where } of interlockings) {
    if (!entries.some(({ id }) => id === value.link) && !refused.has(value.link)) {
      problems.error(where, `there is no link ${value.link}`);
    }
  }
  const owners = new Map<string, string>();
  return entries.map((entry) => {
    const link = buildLink(
      entry,
      interlockings.filter(({ value }) => value.link === entry.id),
      problems,
    );
    if (link.stations.length === 0 && refused.size === 0) problems.error(entry.where, 'no interlocking uses this link');
    for (const resource of [describeAddress(link.address), link.bitsFile]) {
      if (owners.has(resource)) problems.error(entry.where, `link ${owners.get(resource)} already uses ${resource}`);
      owners.set(resource, link.id);
    }
    return link;
  });
}
