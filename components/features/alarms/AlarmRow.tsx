import type { ComponentProps, ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import { timeOfDay } from '../../../lib/client/time';
import { ACKNOWLEDGE } from '../../../lib/features/alarms/commands';
import { sentence } from '../../../lib/railway/picture';
import { firstAnswer } from '../../../lib/util/collections';
import type { Alarm } from '../../../lib/wire/alarms';
import { mayAcknowledge } from '../../../lib/wire/roles';

/** Solid while the condition stands, and hollow once it has ended. */
const shapes = { high: '△▲', medium: '◇◆', low: '○●' };

interface Props {
  desk: Desk;
  alarm: Alarm;
  acknowledges?: boolean;
  note?: string;
  /** It is a consequence of the row above. */
  beneath?: boolean;
  /** More for the row's own element. */
  item?: ComponentProps<'li'>;
  children?: ReactNode;
}

export function AlarmRow({ desk, alarm, acknowledges, note, beneath, item, children }: Props): ReactNode {
  const { store, user } = desk;
  const { acknowledged, priority, count = 1, state = 'acknowledged' } = alarm;
  const active = alarm.active || alarm.momentary === true;
  const def = alarm.object === null ? undefined : store.network.find(alarm.object);
  const reveal = firstAnswer(desk.allParts, (part) => part.revealerOf?.(alarm)) ?? (def && (() => desk.select(def)));
  const message = `${active ? '' : 'Ended: '}${alarm.message}${count > 1 ? ` (${count} times)` : ''}`;
  return (
    <li
      {...item}
      className={`alarm ${active ? priority : 'ended'} ${acknowledged ? 'acknowledged' : 'waiting'}${beneath ? ' beneath' : ''}`}
    >
      {children}
      <span className="priority" role="img" aria-label={`${priority} priority`}>
        {shapes[priority][Number(active)]}
      </span>
      <time>{timeOfDay(alarm.raisedAt, store.layout.timeZone)}</time>
      <span className="alarm-text" title={`${alarm.message}. ${alarm.advice}`}>
        {reveal ? (
          <button className="link" onClick={reveal}>
            {message}
          </button>
        ) : (
          <strong>{message}</strong>
        )}{' '}
        <span className="dim">{active && alarm.advice && `· ${alarm.advice}`}</span>
        {note && <span className="alarm-note">{note}</span>}
      </span>
      {!acknowledged && acknowledges && mayAcknowledge(user.role) ? (
        // The second half of a double click would land on whichever alarm had moved into this row.
        <button
          disabled={store.status !== 'live'}
          onClick={({ detail }) => detail < 2 && desk.sendAside(ACKNOWLEDGE, alarm.id)}
        >
          Acknowledge
        </button>
      ) : (
        <span className="dim">{sentence(state === 'cleared' ? 'unacknowledged' : state)}</span>
      )}
    </li>
  );
}
