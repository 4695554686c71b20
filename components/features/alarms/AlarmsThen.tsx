import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import { useWatch } from '../../ui/use-watch';
import { AlarmRow } from './AlarmRow';

/** A flood's thousands would stop a replay from playing. */
const ALARMS = 100;

/** The alarms at a moment of a replay. */
export function AlarmsThen({ desk }: { desk: Desk }): ReactNode {
  const { store } = desk;
  useWatch(store.alarmStore);
  return (
    <section>
      <h2>Alarms then</h2>
      <ul>
        {store.alarms.slice(0, ALARMS).map((alarm) => (
          <AlarmRow key={alarm.id} desk={desk} alarm={{ ...alarm, advice: '' }} />
        ))}
        {store.alarms.length > ALARMS && (
          <li className="dim">And {store.alarms.length - ALARMS} less urgent, which the log has</li>
        )}
        {store.alarms.length === 0 && <li className="dim">None</li>}
      </ul>
    </section>
  );
}
