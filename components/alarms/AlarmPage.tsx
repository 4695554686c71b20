import { useState } from 'react';
import type { ReactNode } from 'react';
import type { Desk } from '../../lib/client/desk';
import { dateAndTime } from '../../lib/client/time';
import { MAX_REASON_LENGTH } from '../../lib/wire/messages';
import { mayAcknowledge, mayTakeOutOfService } from '../../lib/wire/roles';
import type { Alarm } from '../../lib/wire/states';
import { Choice, Page } from '../ui/Page';
import { useWatch } from '../ui/use-watch';
import { AlarmFigures } from './AlarmFigures';
import { AlarmRow } from './AlarmRow';

const SHELF_MINUTES = [15, 60, 240, 720];
const keyOf = ({ id }: Alarm): string => id.slice(0, id.lastIndexOf('@'));

function Actions({ desk, chosen, done }: { desk: Desk; chosen: Alarm[]; done: () => void }): ReactNode {
  const [reason, setReason] = useState('');
  const [minutes, setMinutes] = useState(60);
  const action = (label: string, name: string, alarms: Alarm[], able = true): ReactNode => (
    <button
      disabled={alarms.length === 0 || !able || desk.store.status !== 'live'}
      onClick={() => {
        for (const { id } of alarms)
          desk.commandAlarm(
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
  useWatch(store);
  const [tab, setTab] = useState('List');
  const [area, setArea] = useState('');
  /** By id, so an alarm that is raised again is no longer selected. */
  const [selected, setSelected] = useState<readonly string[]>([]);
  const acts = mayAcknowledge(user.role);
  const alarms = store.alarms.filter(({ areas = [] }) => !area || areas.length === 0 || areas.includes(area));
  const keys = new Set(alarms.map(keyOf));
  // By time alone, so that rows keep their order as their states change.
  const tops = alarms
    .filter(({ under }) => !keys.has(under ?? ''))
    .toSorted((a, b) => b.raisedAt - a.raisedAt || a.id.localeCompare(b.id));

  const row = (alarm: Alarm): ReactNode => {
    const { id, shelf, suppressed, roles } = alarm;
    const link = /^link:([^/]*)$/.exec(keyOf(alarm))?.[1];
    const lost =
      alarm.active && link
        ? store.objects().filter((view) => view.integrity === 'lost' && view.lostBecause.startsWith(`link ${link},`))
        : [];
    const notes = [
      shelf &&
        `${shelf.until === undefined ? 'Out of service' : `Shelved until ${dateAndTime(shelf.until, store.layout.timeZone)}`}, by ${shelf.by}: ${shelf.reason}`,
      suppressed && `Suppressed: ${suppressed}`,
      roles?.length === 1 && `For the ${roles[0]}`,
      lost.length > 0 && `${lost.length} objects have lost integrity with it`,
    ].filter(Boolean);
    const tick = (on: boolean): void => setSelected(on ? [...selected, id] : selected.filter((each) => each !== id));
    return [
      <AlarmRow key={id} desk={desk} alarm={alarm} note={notes.join('. ')} beneath={keys.has(alarm.under ?? '')}>
        {acts && (
          <input
            type="checkbox"
            aria-label={`Select ${alarm.message}`}
            checked={selected.includes(id)}
            onChange={({ target }) => tick(target.checked)}
          />
        )}
      </AlarmRow>,
      ...alarms.filter(({ under }) => under === keyOf(alarm)).map(row),
    ];
  };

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
      {tab === 'List' && acts && (
        <Actions desk={desk} chosen={alarms.filter(({ id }) => selected.includes(id))} done={() => setSelected([])} />
      )}
      <div className="page-body" tabIndex={0}>
        {tab === 'Figures' ? (
          <AlarmFigures desk={desk} />
        ) : store.status !== 'live' ? (
          <p className="lost">Alarms are not known.</p>
        ) : (
          <ul className="alarm-list">{tops.length > 0 ? tops.map(row) : <li className="dim">No alarms</li>}</ul>
        )}
      </div>
    </Page>
  );
}
