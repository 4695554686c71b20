import { deskFor } from '../../../railway/alarms/concern';
import { alarmKey } from '../../../railway/alarms/order';
import { confirmed } from '../../../server/core/commands/handler';
import type { Handler, Handlers, Request } from '../../../server/core/commands/handler';
import type { Recorder } from '../../../server/core/recorder';
import type { Clock } from '../../../util/time/clock';
import type { Alarm } from '../../../wire/alarms';
import { mayTakeOutOfService } from '../../../wire/roles';
import { ACKNOWLEDGE, alarmCommands } from '../commands';
import { MAX_SHELF_MINUTES } from '../wire';
import type { Floods } from './floods';

/** What a command would do to an alarm, and that in words. */
type Change = string | { done: string; make(): void };

function acknowledge(alarm: Alarm, { user }: Request, recorder: Recorder, floods: Floods): Change {
  const key = alarmKey(alarm.id);
  const make = (): void =>
    recorder.together(() => {
      for (const each of [key, ...floods.gathered(key)]) {
        const { acknowledged, object = null } = recorder.railway.memory.alarms.get(each) ?? {};
        if (acknowledged === false) recorder.record({ type: 'alarmAcknowledged', key: each, object, by: user.name });
      }
    });
  return { done: `Acknowledged: ${alarm.message}`, make };
}

function shelveOrRestore(
  alarm: Alarm,
  { name, user, reason = '', minutes }: Request,
  recorder: Recorder,
  nowMs: number,
): Change {
  const about = { key: alarmKey(alarm.id), object: alarm.object, by: user.name };
  const outOfService = name === 'alarm.outOfService' || (alarm.shelf && alarm.shelf.until === undefined);
  if (outOfService && !mayTakeOutOfService(user.role))
    return 'Only a maintainer or a supervisor takes an alarm out of service, or returns it';
  if (name === 'alarm.restore') {
    if (!alarm.shelf) return 'That alarm is neither shelved nor out of service';
    return { done: `Restored: ${alarm.message}`, make: () => recorder.record({ type: 'alarmUnshelved', ...about }) };
  }
  if (!reason.trim()) return 'Give a reason';
  if (name === 'alarm.shelve' && minutes === undefined) return `Say for how many minutes, up to ${MAX_SHELF_MINUTES}`;
  const until = name === 'alarm.shelve' ? nowMs + (minutes ?? 0) * 60_000 : undefined;
  return {
    done: `${until === undefined ? 'Out of service' : `Shelved for ${minutes} min`}: ${alarm.message}`,
    make: () => recorder.record({ type: 'alarmShelved', ...about, reason: reason.trim(), until }),
  };
}

export function alarmHandlers(recorder: Recorder, floods: Floods, clock: Clock): Handlers {
  const { railway } = recorder;
  const check: Handler['check'] = (request) => {
    const { name, target, user } = request;
    const alarm = railway.alarmViews.get(alarmKey(target));
    if (alarm?.id !== target) return 'That alarm has gone, or has been raised again';
    const desk = deskFor(alarm, railway.centre, user);
    if (desk) return `That alarm is in an area that ${desk} controls`;
    const change =
      name === ACKNOWLEDGE
        ? acknowledge(alarm, request, recorder, floods)
        : shelveOrRestore(alarm, request, recorder, clock.wallMs());
    if (typeof change === 'string') return change;
    return (report) => {
      change.make();
      report({ status: 'sent', reason: name === ACKNOWLEDGE ? 'Acknowledging' : 'Changing the alarm' });
      report(confirmed(change.done));
    };
  };
  return Object.fromEntries(Object.keys(alarmCommands).map((name) => [name, { check }]));
}

/** Returns to service what has been shelved for long enough. */
export function expireShelves(recorder: Recorder, nowMs: number): void {
  for (const [key, { shelf, object }] of recorder.railway.memory.alarms) {
    if (shelf?.until !== undefined && shelf.until <= nowMs) recorder.record({ type: 'alarmUnshelved', key, object });
  }
}
