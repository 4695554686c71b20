/** The states of ISA-18.2, as the journal's entries move an alarm between them. */
import type { Alarm } from '../../wire/alarms';
import type { Entry } from '../journal/events';

export function alarmState({ shelf, suppressed, acknowledged, active }: Alarm): NonNullable<Alarm['state']> {
  if (shelf) return shelf.until === undefined ? 'out of service' : 'shelved';
  if (suppressed) return 'suppressed';
  return acknowledged ? 'acknowledged' : active ? 'unacknowledged' : 'cleared';
}

/** One that is shelved or suppressed counts as acknowledged, so it never sounds. */
export function rememberAlarm(alarms: Map<string, Alarm>, { seq, at, event }: Entry): void {
  if (!('key' in event)) return;
  const { key } = event;
  const was = alarms.get(key);
  const put = (alarm: Alarm): void =>
    void (alarm.acknowledged && !alarm.active && !alarm.shelf ? alarms.delete(key) : alarms.set(key, alarm));
  if (event.type === 'alarm') {
    const { object, priority, message, advice, roles, suppressed, under, momentary } = event;
    const text = { object, priority, message, advice, roles, suppressed, under, momentary };
    for (const other of event.gathers ?? []) {
      const alarm = alarms.get(other);
      if (alarm) alarms.set(other, { ...alarm, under: key });
    }
    const count = was ? (was.count ?? 1) + Number(!was.active) : 1;
    if (was?.shelf) return put({ ...was, ...text, count, active: true });
    return put({
      id: `${key}@${seq}`,
      ...text,
      raisedAt: at,
      active: true,
      acknowledged: suppressed !== undefined,
      count,
    });
  }
  if (!was) return;
  switch (event.type) {
    case 'alarmRepeated':
      return put({ ...was, count: (was.count ?? 1) + 1 });
    case 'alarmCleared':
      return put({ ...was, active: false });
    case 'alarmAcknowledged':
      return put({ ...was, acknowledged: true });
    case 'alarmShelved':
      return put({ ...was, acknowledged: true, shelf: { reason: event.reason, by: event.by, until: event.until } });
    case 'alarmUnshelved':
      return put({
        ...was,
        id: `${key}@${seq}`,
        shelf: undefined,
        acknowledged: !was.active || was.suppressed !== undefined,
      });
  }
}
