import type { ReactNode } from 'react';
import type { Desk } from '../../lib/client/desk';
import { timeOfDay } from '../../lib/client/time';
import { mayAcknowledge } from '../../lib/wire/roles';
import type { Alarm } from '../../lib/wire/states';

/** Solid while the condition stands, and hollow once it has ended. */
const shapes = { high: '△▲', medium: '◇◆', low: '○●' };

export function AlarmRow({ desk, alarm, onShow }: { desk: Desk; alarm: Alarm; onShow?: () => void }): ReactNode {
  const { store, user } = desk;
  const def = alarm.object === null ? undefined : store.network.find(alarm.object);
  const show = (): void => {
    desk.select(def);
    onShow?.();
  };
  return (
    <li
      className={`alarm ${alarm.active ? alarm.priority : 'ended'} ${alarm.acknowledged ? 'acknowledged' : 'waiting'}`}
    >
      <span className="priority" role="img" aria-label={`${alarm.priority} priority`}>
        {shapes[alarm.priority][Number(alarm.active)]}
      </span>
      <time>{timeOfDay(alarm.raisedAt, store.layout.timeZone)}</time>
      <span className="alarm-text" title={`${alarm.message}. ${alarm.advice}`}>
        {!alarm.active && 'Ended: '}
        {def ? (
          <button className="link" onClick={show}>
            {alarm.message}
          </button>
        ) : (
          <strong>{alarm.message}</strong>
        )}{' '}
        <span className="dim">{alarm.active && alarm.advice}</span>
      </span>
      {alarm.acknowledged ? (
        <span className="dim">Acknowledged</span>
      ) : (
        mayAcknowledge(user.role) && (
          // The second half of a double click would land on whichever alarm had moved into this row.
          <button disabled={store.status !== 'live'} onClick={({ detail }) => detail < 2 && desk.acknowledge(alarm.id)}>
            Acknowledge
          </button>
        )
      )}
    </li>
  );
}
