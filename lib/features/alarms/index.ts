import { isFlood } from '../../railway/alarms/order';
import type { Feature } from '../../railway/feature';
import { alarmCommands } from './commands';
import { trendEvents } from './events';
import { alarmFigures } from './figures';
import { rememberTrends, storedTrendMemory } from './memory';
import { alarmParticulars } from './wire';

/** Acknowledging and shelving alarms, finding their causes, and watching the railway over time. The core keeps their list. */
export const alarms: Feature = {
  events: trendEvents,
  memory: storedTrendMemory,
  remember: rememberTrends,
  deskCommands: alarmCommands,
  particulars: { schema: alarmParticulars.shape },
  alarmCodes: {
    points: ['slow-normal', 'slow-reverse', 'under-route'],
    track: ['flickering', 'occupied-sequence', 'cleared-sequence'],
    signal: ['passed', 'put-back', 'waiting'],
  },
  keepsAlarm: isFlood,
  queries: (reader) => ({ alarmFigures: (period) => alarmFigures(reader, period) }),
};
