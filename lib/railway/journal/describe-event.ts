import type { BitDef } from '../../model/links';
import type { ObjectDef } from '../../model/objects';
import { fromCatalogue, functionsOf, kindOf } from '../catalogue';
import { labelOf } from '../commands';
import type { CoreEvent, Event, EventSpec, EventSpecs, Levels, SayBit } from './events';

/** What a bit's level on the wire says of an object that uses it. */
export const saysOf = (def: ObjectDef, bit: BitDef, use: BitDef['uses'][number], high: boolean): string | undefined =>
  functionsOf(def, bit.direction)[use.function]?.says?.[(high !== bit.invert) !== (use.reading === 'inverse') ? 0 : 1];

const describeBits = ({ bits }: { bits: Levels }, say: SayBit): string =>
  Object.entries(bits)
    .flatMap(([name, level]) => say(name, level === 1) ?? [])
    .join(' · ');

const coreEvents: EventSpecs<CoreEvent> = {
  started: {
    kind: 'system',
    logged: true,
    words: (event) =>
      `Server ${event.server ? `${event.server} became active` : 'started'} with site revision ${event.revision}`,
  },
  server: {
    kind: 'system',
    hidden: true,
    logged: true,
    words(event) {
      const { name, role, status, revision, trouble, nodes = [] } = event.server;
      const lost = nodes.flatMap((node) =>
        node.status === 'ready' ? [] : `; NATS node ${node.name} is ${node.status}`,
      );
      return `Server ${name}, ${role}, is ${status}, with site revision ${revision}${trouble ? `: ${trouble}` : ''}${lost.join('')}`;
    },
  },
  stopped: { kind: 'system', logged: true, words: () => 'Server stopped' },
  indications: { kind: 'indication', routine: true, words: describeBits },
  controls: { kind: 'control', routine: true, words: describeBits },
  sides: {
    kind: 'link',
    words(event) {
      const { because } = event.report;
      return [
        ...kindOf({ kind: 'mastership' }).describe(event.report),
        ...(because ? [`Last changeover: ${because}`] : []),
      ].join(' · ');
    },
  },
  station: {
    kind: 'link',
    logged: true,
    words: (event) =>
      `Link ${event.link}, station ${event.station} ${event.status === 'up' ? 'is working' : `failed: ${event.reason}`}`,
  },
  command: {
    kind: 'command',
    words: (event) =>
      `${event.user}${event.automation ? `, by ${event.automation}` : ''}: ${labelOf(event.name)} ${event.target}${event.detail ? ` ${event.detail}` : ''}${event.reason ? ` (${event.reason})` : ''}`,
  },
  outcome: {
    kind: 'command',
    logged: true,
    words: (event) =>
      `${event.status === 'confirmed' || event.status === 'sent' ? '' : `${event.status}: `}${event.reason}`,
  },
  hold: {
    kind: 'protection',
    words(event) {
      if (event.wanted) return `Changing ${event.hold} to ${event.wanted}`;
      if (event.unproved) return `The position of its ${event.hold} is in doubt. The journal had it ${event.unproved}`;
      if (event.shown) return `Holding ${event.hold} ${event.position}, but the indications show it ${event.shown}`;
      return `Holding ${event.hold} ${event.position}${event.adopted ? ', adopted from the indications' : ''}`;
    },
  },
  account: {
    kind: 'sign-in',
    hidden: true,
    logged: true,
    words: (event) => `Account ${event.name} ${event.change} by ${event.by}`,
  },
  alarm: {
    kind: 'alarm',
    logged: true,
    words: (event) => `Alarm${event.suppressed ? ', suppressed' : event.shelved ? ', shelved' : ''}: ${event.message}`,
  },
  alarmRepeated: { kind: 'alarm', words: (event) => `Alarm again: ${event.message}` },
  alarmShelved: {
    kind: 'alarm',
    words: (event) =>
      `Alarm ${event.key} ${event.until === undefined ? 'taken out of service' : 'shelved'} by ${event.by}: ${event.reason}`,
  },
  alarmUnshelved: {
    kind: 'alarm',
    words: (event) =>
      `Alarm ${event.key} restored${event.by ? ` by ${event.by}` : ', since its time on the shelf ran out'}`,
  },
  stalled: {
    kind: 'system',
    logged: true,
    words: (event) => `The server was frozen for ${(event.forMs / 1000).toFixed(1)} s`,
  },
  clockStep: {
    kind: 'system',
    logged: true,
    words: (event) =>
      `The clock was set ${event.byMs < 0 ? 'back' : 'forward'} by ${(Math.abs(event.byMs) / 1000).toFixed(1)} s`,
  },
  pruned: {
    kind: 'system',
    hidden: true,
    words: (event) => `Entries up to ${event.throughSeq} were removed, being more than ${event.keepDays} days old`,
  },
  alarmCleared: { kind: 'alarm', logged: true, words: (event) => `Alarm cleared: ${event.key}` },
  alarmAcknowledged: { kind: 'alarm', words: (event) => `Alarm acknowledged by ${event.by}: ${event.key}` },
  signIn: {
    kind: 'sign-in',
    hidden: true,
    logged: true,
    words: (event) => `${event.user} ${event.ok ? 'signed in' : 'failed to sign in'} from ${event.from}`,
  },
  signOut: { kind: 'sign-in', hidden: true, logged: true, words: (event) => `${event.user} signed out` },
  simulation: { kind: 'system', hidden: true, words: (event) => `${event.user} told the simulator: ${event.action}` },
  declined: {
    kind: 'command',
    words: (event) => `${event.user}: ${labelOf(event.name)} ${event.target}, refused at the desk: ${event.reason}`,
  },
  exercise: {
    kind: 'system',
    hidden: true,
    words(event) {
      if (event.stage === 'cue') return [event.happened, event.say].filter(Boolean).join(' · ');
      return event.stage === 'started' ? `Exercise started: ${event.title}, seed ${event.seed}` : 'Exercise ended';
    },
  },
};

/** By type. */
export const eventSpecs = fromCatalogue(({ features }) => {
  const tables: Partial<EventSpecs>[] = [coreEvents, ...features.map(({ events = {} }) => events)];
  return new Map(tables.flatMap((table) => Object.entries(table) as [string, EventSpec<Event>][]));
});

/** For an entry that a later release wrote, or a feature that has been taken out. */
const UNKNOWN: EventSpec<Event> = { kind: 'system', words: ({ type }) => `An entry of type ${type}` };

export const eventSpec = ({ type }: Event): EventSpec<Event> => eventSpecs().get(type) ?? UNKNOWN;

/** One line for a journal entry. */
export const describeEvent = (event: Event, say: SayBit): string => eventSpec(event).words(event, say);
