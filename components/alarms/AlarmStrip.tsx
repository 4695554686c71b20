import { useState } from 'react';
import type { ReactNode } from 'react';
import type { Desk } from '../../lib/client/desk';
import { mayAcknowledge } from '../../lib/wire/roles';
import { Sheet } from '../ui/Sheet';
import { useWatch } from '../ui/use-watch';
import { AlarmRow } from './AlarmRow';
import { SoundNotice } from './SoundNotice';

const ROWS = 3;

export function AlarmStrip({ desk, serverLostSilenced }: { desk: Desk; serverLostSilenced: boolean }): ReactNode {
  const { store, user } = desk;
  useWatch(store);
  const [open, setOpen] = useState(false);
  const { alarms } = store;
  const waiting = alarms.filter(({ acknowledged }) => !acknowledged);
  const sounding = store.status !== 'lost' ? waiting[0]?.priority : serverLostSilenced ? undefined : 'high';
  const none = store.status === 'live' ? 'No alarms' : 'Alarms are not known';
  return (
    <section className="alarm-strip" aria-label="Alarms">
      <ul aria-live="assertive" aria-relevant="additions" className={store.status === 'live' ? undefined : 'unheard'}>
        {alarms.slice(0, ROWS).map((alarm) => (
          <AlarmRow key={alarm.id} desk={desk} alarm={alarm} />
        ))}
        {alarms.length === 0 && <li className="alarm dim">{none}</li>}
      </ul>
      <div className="alarm-side">
        <button onClick={() => setOpen(true)}>
          All alarms: {alarms.length}
          {waiting.length > 0 && <strong>, {waiting.length} new</strong>}
        </button>
        {/* Nobody is made to listen to an alarm that they cannot silence. */}
        {mayAcknowledge(user.role) && <SoundNotice priority={sounding} />}
      </div>
      {open && (
        <Sheet title="Alarms" onClose={() => setOpen(false)}>
          <ul className="alarm-list">
            {alarms.map((alarm) => (
              <AlarmRow key={alarm.id} desk={desk} alarm={alarm} onShow={() => setOpen(false)} />
            ))}
            {alarms.length === 0 && <li className="dim">{none}</li>}
          </ul>
        </Sheet>
      )}
    </section>
  );
}
