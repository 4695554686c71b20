import type { ObjectDef } from '../../../../model/objects';
import type { AlarmRaiser } from '../../../../railway/alarms/raiser';
import type { AlarmText } from '../../../../railway/journal/events';
import { titleOf } from '../../../../railway/picture';
import type { Picture } from '../../../../railway/picture';
import type { Alarm } from '../../../../wire/alarms';
import type { Occupancy } from '../../../../railway/occupancy';

/** What each part of the watch works with. */
export interface WatchContext {
  picture: Picture;
  occupancy: Occupancy;
  alarms: Pick<AlarmRaiser, 'set' | 'flash' | 'isQuiet'>;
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
