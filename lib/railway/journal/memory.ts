import type { Alarm } from '../../wire/alarms';
import type { Outcome } from '../../wire/messages';
import type { ServerView } from '../../wire/servers';
import { rememberAlarm } from '../alarms/memory';
import { features } from '../catalogue';
import type { States } from '../kinds/kind';
import { BitMemory } from './bit-memory';
import type { CommandRef, Entry, Event } from './events';

/** Repeats are recognised among this many of the latest commands. */
const REMEMBERED_COMMANDS = 2000;

export interface StationMemory {
  status: 'up' | 'failed';
  reason?: string;
  /** The entry that held its latest whole image. */
  recalledSeq: number;
}

export interface MasterMemory extends Pick<States['mastership'], 'master' | 'retiring'> {
  /** Whether both sides have been sent controls. An older snapshot does not say. */
  standbyWritten?: boolean;
}

export type SteadyMemory = Pick<Extract<Event, { type: 'hold' }>, 'position' | 'wanted' | 'shown' | 'unproved'>;

export type CommandMemory = CommandRef & { outcome?: Omit<Outcome, 'id'> };

/** All that the journal's entries add up to. It knows nothing of the site, so it survives a change of layout. Features add their own parts. */
export interface Memory {
  bits: BitMemory;
  /** By `link/address`. A station that is missing has not been heard from since the server started. */
  stations: Map<string, StationMemory>;
  /** By link: how its sides are now, and which was master last, which outlasts a restart. */
  sides: Map<string, States['mastership']>;
  masters: Map<string, MasterMemory>;
  /** By `object/hold`. */
  steadyControls: Map<string, SteadyMemory>;
  alarms: Map<string, Alarm>;
  commands: Map<string, CommandMemory>;
  servers: Map<string, ServerView>;
}

const CORE_PARTS = ['bits', 'stations', 'sides', 'masters', 'steadyControls', 'alarms', 'commands', 'servers'] as const;
export type CoreMemory = Pick<Memory, (typeof CORE_PARTS)[number]>;

export const keyOf = (owner: string, part: string | number): string => `${owner}/${part}`;
export const commandKey = ({ user, id }: Pick<CommandRef, 'user' | 'id'>): string => JSON.stringify([user, id]);

export function emptyMemory(): Memory {
  const parts = [...CORE_PARTS, ...features().flatMap(({ memory = {} }) => Object.keys(memory))];
  return { ...Object.fromEntries(parts.map((name) => [name, new Map()])), bits: new BitMemory() } as unknown as Memory;
}

/** Takes in one entry. This runs both live and when the journal is read back. */
export function remember(memory: Memory, entry: Entry): void {
  const { seq, at, event } = entry;
  for (const feature of features()) feature.remember?.(memory, entry);
  switch (event.type) {
    case 'started':
    case 'stopped':
      memory.bits.clear();
      memory.stations.clear();
      memory.sides.clear();
      if (event.type === 'started' && event.server === undefined) memory.servers.clear();
      break;
    case 'sides':
      memory.sides.set(event.link, event.report);
      memory.masters.set(event.link, {
        ...(memory.masters.get(event.link) ?? { standbyWritten: false }),
        master: event.report.master,
        retiring: event.report.retiring,
      });
      break;
    case 'indications':
    case 'controls': {
      if (event.type === 'controls' && (event.standby ?? event.side === 'B')) {
        const master = memory.masters.get(event.link);
        if (master) master.standbyWritten = true;
        if (event.standby) break;
      }
      for (const name in event.bits)
        if (!name.startsWith('#')) memory.bits.note(event.link, name, event.bits[name] === 1, seq, at);
      const recall = event.type === 'indications' && event.recall;
      const station = recall && memory.stations.get(keyOf(event.link, event.station));
      if (station) station.recalledSeq = seq;
      break;
    }
    case 'station':
      memory.stations.set(keyOf(event.link, event.station), {
        status: event.status,
        reason: event.reason,
        recalledSeq: seq,
      });
      break;
    case 'command': {
      const { id, user, name, target } = event;
      if (!memory.commands.has(commandKey(event))) memory.commands.set(commandKey(event), { id, user, name, target });
      const [oldest] = memory.commands.keys();
      if (oldest && memory.commands.size > REMEMBERED_COMMANDS) memory.commands.delete(oldest);
      break;
    }
    case 'outcome': {
      const command = memory.commands.get(commandKey(event));
      const open = command && (command.outcome?.status ?? 'sent') === 'sent';
      const same = command?.name === event.name && command.target === event.target;
      if (command && same && (open || event.unstored)) command.outcome = { status: event.status, reason: event.reason };
      break;
    }
    case 'hold': {
      const { position, wanted, shown, unproved } = event;
      memory.steadyControls.set(keyOf(event.object, event.hold), { position, wanted, shown, unproved });
      break;
    }
    case 'server': {
      const { name, status } = event.server;
      return void (status === 'forgotten'
        ? memory.servers.delete(name)
        : memory.servers.set(name, { ...event.server, status }));
    }
    default:
      rememberAlarm(memory.alarms, entry);
  }
}
