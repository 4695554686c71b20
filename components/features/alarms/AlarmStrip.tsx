import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import { mayAcknowledge } from '../../../lib/wire/roles';
import { useStore, useWatch } from '../../ui/use-watch';
import { AlarmRow } from './AlarmRow';
import { SoundNotice } from './SoundNotice';

const ROWS = 3;

interface Props {
  desk: Desk;
  serverLostSilenced: boolean;
  replaying: boolean;
  open: (route: string) => void;
}

/** The most urgent of the alarms that are this user's to deal with. */
export function AlarmStrip({ desk, serverLostSilenced, replaying, open }: Props): ReactNode {
  const { store, user } = desk;
  useStore(store, 'centre');
  useWatch(store.alarmStore);
  const { size } = store.alarmStore;
  const { first: alarms, waiting, floods } = store.alarmStore.own(store.centre, user, ROWS);
  const urgent = waiting > 0 ? alarms[0]?.priority : undefined;
  const sounding = store.status !== 'lost' ? urgent : serverLostSilenced ? undefined : 'high';
  const none =
    store.status !== 'live' ? 'Alarms are not known' : size > 0 ? 'No alarms for you to deal with' : 'No alarms';
  return (
    <section className="alarm-strip" aria-label="Alarms">
      {replaying && (
        <span className={store.status === 'lost' ? 'live-label lost' : 'live-label'}>
          {store.status === 'lost' ? 'SERVER LOST' : 'LIVE'}
        </span>
      )}
      <ul aria-live="assertive" aria-relevant="additions" className={store.status === 'live' ? undefined : 'unheard'}>
        {alarms.map((alarm) => (
          <AlarmRow key={alarm.id} desk={desk} alarm={alarm} acknowledges />
        ))}
        {alarms.length === 0 && <li className="alarm dim">{none}</li>}
      </ul>
      <div className="alarm-side">
        <button onClick={() => open('alarms')}>
          All alarms: {size}
          {waiting > 0 && <strong>, {waiting} new</strong>}
        </button>
        {/* Other alarms rank above a flood's, and may fill the strip. */}
        {floods.length > 0 && store.status === 'live' && (
          <strong className="floods" title={floods.map(({ message }) => message).join('\n')}>
            ▲ {floods.length === 1 ? 'A flood' : `${floods.length} floods`} of alarms
          </strong>
        )}
        {/* Nobody is made to listen to an alarm that they cannot silence. */}
        {mayAcknowledge(user.role) && store.status !== 'connecting' && <SoundNotice priority={sounding} />}
      </div>
    </section>
  );
}
