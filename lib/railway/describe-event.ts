import type { BitDef, ObjectDef } from '../site/model';
import { commandNamed } from './commands';
import type { Event } from './events';
import { functionsOf } from './kinds';
import { mastership } from './kinds/mastership';

/** What a bit's level on the wire says of an object that uses it. */
export const saysOf = (def: ObjectDef, bit: BitDef, use: BitDef['uses'][number], high: boolean): string | undefined =>
  functionsOf(def, bit.direction)[use.function]?.says?.[(high !== bit.invert) !== (use.reading === 'inverse') ? 0 : 1];

/** One line for a journal entry. `say` puts a bit's new level into words, or leaves it out. */
export function describeEvent(event: Event, say: (bit: string, high: boolean) => string | undefined): string {
  switch (event.type) {
    case 'started':
      return `Server started with site revision ${event.revision}`;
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
      return `${event.user}: ${commandNamed(event.name)?.label ?? event.name} ${event.target}${event.reason ? ` (${event.reason})` : ''}`;
    case 'outcome':
      return `${event.status === 'confirmed' || event.status === 'sent' ? '' : `${event.status}: `}${event.reason}`;
    case 'hold':
      if (event.wanted) return `Changing ${event.hold} to ${event.wanted}`;
      return `Holding ${event.hold} ${event.position}${event.adopted ? ', adopted from the indications' : ''}`;
    case 'blocked':
      return `Blocked by ${event.by}: ${event.reason}`;
    case 'unblocked':
      return `Block removed by ${event.by}`;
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
      return `${event.user}: ${commandNamed(event.name)?.label ?? event.name} ${event.target}, refused at the desk: ${event.reason}`;
    case 'exercise':
      if (event.stage === 'cue') return [event.happened, event.say].filter(Boolean).join(' · ');
      return event.stage === 'started' ? `Exercise started: ${event.title}, seed ${event.seed}` : 'Exercise ended';
  }
}
