import { useMemo, useState } from 'react';
import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import type { Alarm } from '../../../lib/wire/alarms';
import { MAX_REASON_LENGTH } from '../../../lib/wire/messages';
import { mayAcknowledge, mayTakeOutOfService } from '../../../lib/wire/roles';
import { Choice, Page } from '../../ui/Page';
import { useAlarms } from '../../ui/use-alarms';
import { useStore } from '../../ui/use-watch';
import { AlarmFigures } from './AlarmFigures';
import { AlarmList } from './AlarmList';

const SHELF_MINUTES = [15, 60, 240, 720];

function Actions({ desk, chosen, done }: { desk: Desk; chosen: Alarm[]; done: () => void }): ReactNode {
  const [reason, setReason] = useState('');
  const [minutes, setMinutes] = useState(60);
  const action = (label: string, name: string, alarms: Alarm[], able = true): ReactNode => (
    <button
      disabled={alarms.length === 0 || !able || desk.store.status !== 'live'}
      onClick={() => {
        for (const { id } of alarms)
          desk.sendAside(
            name,
            id,
            name === 'alarm.shelve' ? { reason, minutes } : name === 'alarm.outOfService' ? { reason } : {},
          );
        done();
      }}
    >
      {label}
    </button>
  );
  return (
    <div className="tools">
      <span>{chosen.length} selected</span>
      {action(
        'Acknowledge selected',
        'alarm.acknowledge',
        chosen.filter(({ acknowledged }) => !acknowledged),
      )}
      <input
        aria-label="Reason"
        placeholder="Reason, to shelve"
        maxLength={MAX_REASON_LENGTH}
        value={reason}
        onChange={({ target }) => setReason(target.value)}
      />
      <select aria-label="Shelve for" value={minutes} onChange={({ target }) => setMinutes(Number(target.value))}>
        {SHELF_MINUTES.map((each) => (
          <option key={each} value={each}>
            {each < 60 ? `${each} min` : `${each / 60} h`}
          </option>
        ))}
      </select>
      {action('Shelve', 'alarm.shelve', chosen, reason.trim() !== '')}
      {mayTakeOutOfService(desk.user.role) &&
        action('Take out of service', 'alarm.outOfService', chosen, reason.trim() !== '')}
      {action(
        'Restore',
        'alarm.restore',
        chosen.filter(({ shelf }) => shelf),
      )}
    </div>
  );
}

export function AlarmPage({ desk, onClose }: { desk: Desk; onClose: () => void }): ReactNode {
  const { store, user } = desk;
  useStore(store);
  const live = store.status === 'live';
  const [tab, setTab] = useState('List');
  const [area, setArea] = useState('');
  /** By id, so an alarm that is raised again is no longer selected. */
  const [selected, setSelected] = useState<readonly string[]>([]);
  const acts = mayAcknowledge(user.role);
  const all = useAlarms(store);
  const alarms = useMemo(
    () => all.filter(({ areas = [] }) => !area || areas.length === 0 || areas.includes(area)),
    [all, area],
  );
  const chosen = useMemo(() => alarms.filter(({ id }) => selected.includes(id)), [alarms, selected]);
  const tick = (id: string, on: boolean): void =>
    setSelected(on ? [...selected, id] : selected.filter((each) => each !== id));

  const tools = (
    <>
      <Choice label="Show" choices={['List', 'Figures']} chosen={tab} onChoose={setTab} />
      {tab === 'List' && (
        <select aria-label="Area" value={area} onChange={({ target }) => setArea(target.value)}>
          <option value="">Every area</option>
          {store.layout.interlockings.map(({ id, name }) => (
            <option key={id} value={id}>
              {name}
            </option>
          ))}
        </select>
      )}
    </>
  );
  return (
    <Page title="All alarms" tools={tools} onClose={onClose}>
      {tab === 'List' && acts && <Actions desk={desk} chosen={chosen} done={() => setSelected([])} />}
      {tab === 'List' && live ? (
        <AlarmList desk={desk} alarms={alarms} selected={acts ? selected : undefined} onTick={tick} />
      ) : (
        <div className="page-body" tabIndex={0}>
          {tab === 'Figures' ? <AlarmFigures desk={desk} /> : <p className="lost">Alarms are not known.</p>}
        </div>
      )}
    </Page>
  );
}
