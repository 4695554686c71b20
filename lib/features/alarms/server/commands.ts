import { alarmKey } from '../../../railway/alarms/order';
import { otherDesk } from '../../areas/control';
import { ACKNOWLEDGE } from '../../../railway/commands';
import { MAX_SHELF_MINUTES } from '../../../wire/messages';
import { mayAcknowledge, mayTakeOutOfService } from '../../../wire/roles';
import type { Request } from '../../../server/core/commands/dispatcher';
import type { Recorder } from '../../../server/core/recorder';

export const alarmCommands = [ACKNOWLEDGE, 'alarm.shelve', 'alarm.outOfService', 'alarm.restore'];

/** Does one of those, and says what was done or why not. */
export function commandAlarm(
  { name, target, user, reason = '', minutes }: Request,
  recorder: Recorder,
  nowMs: number,
): { done: string } | { refusal: string } {
  if (!mayAcknowledge(user.role))
    return {
      refusal: `The ${user.role} role cannot ${name === ACKNOWLEDGE ? 'acknowledge' : 'shelve or restore'} alarms`,
    };
  const { railway } = recorder;
  const key = alarmKey(target);
  const alarm = railway.alarmViews.get(key);
  if (alarm?.id !== target) return { refusal: 'That alarm has gone, or has been raised again' };
  const desk = otherDesk(alarm, railway.centre, user);
  if (desk) return { refusal: `That alarm is in an area that ${desk} controls` };
  const about = { key, object: alarm.object, by: user.name };
  if (name === ACKNOWLEDGE) {
    recorder.together(() => {
      for (const each of [key, ...recorder.alarms.floods.gathered(key)]) {
        const { acknowledged, object = null } = railway.memory.alarms.get(each) ?? {};
        if (acknowledged === false) recorder.record({ type: 'alarmAcknowledged', key: each, object, by: user.name });
      }
    });
    return { done: `Acknowledged: ${alarm.message}` };
  }
  const outOfService = name === 'alarm.outOfService' || (alarm.shelf && alarm.shelf.until === undefined);
  if (outOfService && !mayTakeOutOfService(user.role))
    return { refusal: 'Only a maintainer or a supervisor takes an alarm out of service, or returns it' };
  if (name === 'alarm.restore') {
    if (!alarm.shelf) return { refusal: 'That alarm is neither shelved nor out of service' };
    recorder.record({ type: 'alarmUnshelved', ...about });
    return { done: `Restored: ${alarm.message}` };
  }
  if (!reason.trim()) return { refusal: 'Give a reason' };
  if (name === 'alarm.shelve' && minutes === undefined)
    return { refusal: `Say for how many minutes, up to ${MAX_SHELF_MINUTES}` };
  const until = name === 'alarm.shelve' ? nowMs + (minutes ?? 0) * 60_000 : undefined;
  recorder.record({ type: 'alarmShelved', ...about, reason: reason.trim(), until });
  return { done: `${until === undefined ? 'Out of service' : `Shelved for ${minutes} min`}: ${alarm.message}` };
}
