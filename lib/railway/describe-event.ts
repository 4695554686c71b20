import { commandNamed } from './commands';
import type { Event } from './events';

/** One line for a journal entry. `shows` picks the bits that matter to the reader. */
export function describeEvent(event: Event, shows: (bit: string) => boolean = () => true): string {
  switch (event.type) {
    case 'started':
      return `Server started with site revision ${event.revision}`;
    case 'stopped':
      return 'Server stopped';
    case 'indications':
    case 'controls': {
      const levels = Object.entries(event.bits).flatMap(([name, level]) => (shows(name) ? `${name}=${level}` : []));
      return `${event.type === 'controls' ? 'Sent' : 'Indicated'} ${levels.join(' ')}`;
    }
    case 'station':
      return `Link ${event.link}, station ${event.station} ${event.status === 'up' ? 'is working' : `failed: ${event.reason}`}`;
    case 'command':
      return `${event.user}: ${commandNamed(event.name)?.label ?? event.name} ${event.target}`;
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
      return `Alarm: ${event.message}`;
    case 'alarmCleared':
      return 'Alarm cleared';
    case 'alarmAcknowledged':
      return `Alarm acknowledged by ${event.by}`;
    case 'signIn':
      return `${event.user} ${event.ok ? 'signed in' : 'failed to sign in'} from ${event.from}`;
    case 'signOut':
      return `${event.user} signed out`;
    case 'simulation':
      return `${event.user} told the simulator: ${event.action}`;
  }
}
