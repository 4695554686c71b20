import type { ObjectDef } from '../../../../model/site';
import type { Alarm } from '../../../../wire/states';
import type { AlarmWatch } from '../../../../railway/alarms/raiser';
import type { AlarmText } from '../../../../railway/journal/events';
import { titleOf } from '../../../../railway/picture';
import type { Picture } from '../../../../railway/picture';
import type { Occupancy } from './occupancy';

/** What each part of the watch works with. */
export interface WatchContext {
  picture: Picture;
  occupancy: Occupancy;
  alarms: Pick<AlarmWatch, 'set' | 'flash'>;
  nowMs(): number;
  /** Runs a judgement once the other stations have had time to report the same moment. */
  shortly(judge: () => void): void;
}

export const about = (def: ObjectDef, priority: Alarm['priority'], what: string, advice: string): AlarmText => ({
  object: def.id,
  priority,
  message: `${titleOf(def)}${what}`,
  advice,
});
