import type { BitDef, ObjectDef } from '../../model/site';
import { labelOf } from '../commands';
import { DESCRIBER } from '../../features/describer/berths';
import type { Event } from './events';
import { functionsOf } from '../kinds';
import { mastership } from '../kinds/mastership';
import { sentence } from '../picture';

/** What a bit's level on the wire says of an object that uses it. */
export const saysOf = (def: ObjectDef, bit: BitDef, use: BitDef['uses'][number], high: boolean): string | undefined =>
  functionsOf(def, bit.direction)[use.function]?.says?.[(high !== bit.invert) !== (use.reading === 'inverse') ? 0 : 1];

const heldFor = ({ holder, by }: { holder?: string; by: string }): string =>
  holder === undefined || holder === by ? '' : `, held for ${holder}`;

const tenures = {
  taken: 'taken by',
  accepted: 'accepted by',
  forced: 'taken by force by',
  released: 'given up by',
  borrowed: 'lent, for as long as it is connected, to',
  reserved: 'reserved for',
};

const stages = {
  commissioned: 'first seen, so its first test is due in a week',
  tested: 'weekly SIGNALS ON test passed, recorded',
  silenced: 'failure alarm silenced',
  restored: 'indications restored',
  synchronised: 'synchronised',
  left: 'no longer seen to be at AUTO, so no route counts as synchronised',
};

function describeBerth({ how, out, into, description, by }: Extract<Event, { type: 'berth' }>): string {
  const who = by === DESCRIBER ? '' : `, by ${by}`;
  if (how === 'interpose') return `${description} interposed in berth ${into}${who}`;
  if (how === 'replace') return `Berth ${into} changed to ${description}${who}`;
  if (how === 'cancel') return `${description} cancelled from berth ${out}${who}`;
  const verb = { step: 'stepped', ripple: 'moved up', return: 'stepped back' }[how];
  return `${description} ${verb}${out === undefined || out === into ? '' : ` from berth ${out}`}${into === undefined ? ', and has left' : ` into berth ${into}`}${who}`;
}

/** One line for a journal entry. `say` puts a bit's new level into words, or leaves it out. */
export function describeEvent(event: Event, say: (bit: string, high: boolean) => string | undefined): string {
  switch (event.type) {
    case 'started':
      return `Server ${event.server ? `${event.server} became active` : 'started'} with site revision ${event.revision}`;
    case 'server': {
      const { name, role, status, revision, trouble } = event.server;
      return `Server ${name}, ${role}, is ${status}, with site revision ${revision}${trouble ? `: ${trouble}` : ''}`;
    }
    case 'stopped':
      return 'Server stopped';
    case 'indications':
    case 'controls':
      return Object.entries(event.bits)
        .flatMap(([name, level]) => say(name, level === 1) ?? [])
        .join(' · ');
    case 'station':
      return `Link ${event.link}, station ${event.station} ${event.status === 'up' ? 'is working' : `failed: ${event.reason}`}`;
    case 'sides': {
      const { because } = event.report;
      return [...mastership.describe(event.report), ...(because ? [`Last changeover: ${because}`] : [])].join(' · ');
    }
    case 'command':
      return `${event.user}${event.automation ? `, by ${event.automation}` : ''}: ${labelOf(event.name)} ${event.target}${event.detail ? ` ${event.detail}` : ''}${event.reason ? ` (${event.reason})` : ''}`;
    case 'outcome':
      return `${event.status === 'confirmed' || event.status === 'sent' ? '' : `${event.status}: `}${event.reason}`;
    case 'hold':
      if (event.wanted) return `Changing ${event.hold} to ${event.wanted}`;
      if (event.unproved) return `The position of its ${event.hold} is in doubt. The journal had it ${event.unproved}`;
      if (event.shown) return `Holding ${event.hold} ${event.position}, but the indications show it ${event.shown}`;
      return `Holding ${event.hold} ${event.position}${event.adopted ? ', adopted from the indications' : ''}`;
    case 'blocked':
      return `Blocked by ${event.by}${heldFor(event)}: ${event.reason}`;
    case 'unblocked':
      return `Block removed by ${event.by}${heldFor(event)}`;
    case 'worksite':
      return `Worksite ${event.worksite} protected by ${event.by} for ${event.holder}: ${event.reason}. It blocks ${event.objects.join(', ')}`;
    case 'worksiteLifted':
      return `Worksite ${event.worksite} lifted by ${event.by} ${event.reason ? `without its code: ${event.reason}` : 'with its release code'}`;
    case 'area':
      return `Area ${event.area} ${tenures[event.how]} ${event.by}${event.was ? ` from ${event.was}` : ''}${event.reason ? `: ${event.reason}` : ''}`;
    case 'areaOffer':
      return event.to
        ? `Area ${event.area} offered to ${event.to} by ${event.by}`
        : `Offer of area ${event.area} ended by ${event.by}`;
    case 'areaStop':
      return `${event.stopped ? 'All signals held at stop' : 'Working resumed'} in area ${event.area} by ${event.by}`;
    case 'automation':
      return `${sentence(event.what)} ${event.on ? 'on' : 'off'} at ${event.object}${event.route ? `, route ${event.route}` : ''}${event.because ? `: ${event.because}` : `, by ${event.by}`}`;
    case 'override':
      return `Override ${event.object}: ${event.route ? `route ${event.route} ` : ''}${stages[event.stage]}${event.by ? ` by ${event.by}` : ''}`;
    case 'berth':
      return describeBerth(event);
    case 'berthSeen':
      return `Berth ${event.berth} is ${event.doubt ? `only last known: ${event.doubt}` : `confirmed${event.unit ? `, as train ${event.unit}` : ''}`}${event.by ? `, by ${event.by}` : ''}`;
    case 'source':
      return `Describer link ${event.source} ${event.status === 'up' ? 'is working' : `failed: ${event.reason}`}`;
    case 'feedBytes':
      return `${event.source}: ${Object.entries(event.bytes)
        .map((pair) => pair.map((each) => Number(each).toString(16).toUpperCase().padStart(2, '0')).join('='))
        .join(' ')}`;
    case 'account':
      return `Account ${event.name} ${event.change} by ${event.by}`;
    case 'alarm':
      return `Alarm${event.suppressed ? ', suppressed' : event.shelved ? ', shelved' : ''}: ${event.message}`;
    case 'alarmRepeated':
      return `Alarm again: ${event.message}`;
    case 'alarmShelved':
      return `Alarm ${event.key} ${event.until === undefined ? 'taken out of service' : 'shelved'} by ${event.by}: ${event.reason}`;
    case 'alarmUnshelved':
      return `Alarm ${event.key} restored${event.by ? ` by ${event.by}` : ', since its time on the shelf ran out'}`;
    case 'throw':
      return `Points ${event.object} went ${event.lie} in ${(event.ms / 1000).toFixed(1)} s`;
    case 'flicker':
      return `Track ${event.object} flickered`;
    case 'stalled':
      return `The server was frozen for ${(event.forMs / 1000).toFixed(1)} s`;
    case 'clockStep':
      return `The clock was set ${event.byMs < 0 ? 'back' : 'forward'} by ${(Math.abs(event.byMs) / 1000).toFixed(1)} s`;
    case 'pruned':
      return `Entries up to ${event.throughSeq} were removed, being more than ${event.keepDays} days old`;
    case 'alarmCleared':
      return `Alarm cleared: ${event.key}`;
    case 'alarmAcknowledged':
      return `Alarm acknowledged by ${event.by}: ${event.key}`;
    case 'signIn':
      return `${event.user} ${event.ok ? 'signed in' : 'failed to sign in'} from ${event.from}`;
    case 'signOut':
      return `${event.user} signed out`;
    case 'simulation':
      return `${event.user} told the simulator: ${event.action}`;
    case 'declined':
      return `${event.user}: ${labelOf(event.name)} ${event.target}, refused at the desk: ${event.reason}`;
    case 'exercise':
      if (event.stage === 'cue') return [event.happened, event.say].filter(Boolean).join(' · ');
      return event.stage === 'started' ? `Exercise started: ${event.title}, seed ${event.seed}` : 'Exercise ended';
  }
}
