/** How alarms are named and ranked, which the server and the desk must agree on. */
import type { Alarm } from '../../wire/alarms';

const FLOOD = 'flood:';
const priorities = { high: 0, medium: 1, low: 2 };

/** An id is the alarm's key, and the number of the entry that raised it. */
export const alarmKey = (id: string): string => id.replace(/@\d+$/, '');

export const floodKey = (interlocking: string, family: string): string => `${FLOOD}${interlocking}/${family}`;
/** Whether a key, or an id, is that of a flood's own alarm. */
export const isFlood = (key: string | undefined): key is string => key?.startsWith(FLOOD) === true;
export const floodedInterlocking = (key: string): string => key.slice(FLOOD.length, key.lastIndexOf('/'));

/** These are inferred from tracks, so a flood of tracks puts them in doubt. But a train may be in danger, so it only lowers their rank. */
export const isInferred = (key: string): boolean => /\/(passed|put-back)$/.test(key);
/** Whether it is one of a flood's consequences, which the flood's own alarm can stand for. */
export const isFolded = ({ id, under }: Alarm): boolean => isFlood(under) && !isInferred(alarmKey(id));

const quiet = ({ shelf, suppressed }: Alarm): number => Number(Boolean(shelf ?? suppressed));
/** One that tells of something that has happened is no less urgent for being over. */
const ended = ({ active, momentary }: Alarm): number => Number(!active && !momentary);
/** Floods come several at once, and must not push a lone alarm of the same priority out of sight. */
const flooded = ({ id, under }: Alarm): number => (isFlood(under) ? 2 : Number(isFlood(id)));

/** Lower is more urgent. Each thing outweighs all that follow it. */
export const rankOf = (alarm: Alarm): number =>
  (((quiet(alarm) * 2 + Number(alarm.acknowledged)) * 2 + ended(alarm)) * 3 + priorities[alarm.priority]) * 3 +
  flooded(alarm);

/** The most urgent first, and of those that rank alike, the newest. */
export const byUrgency = (a: Alarm, b: Alarm): number => rankOf(a) - rankOf(b) || b.raisedAt - a.raisedAt;
