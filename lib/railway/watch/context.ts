import type { ObjectDef } from '../../site/model';
import type { Alarm } from '../../wire/states';
import type { AlarmWatch } from '../alarm-watch';
import type { AlarmText } from '../events';
import { titleOf } from '../picture';
import type { Picture } from '../picture';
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
