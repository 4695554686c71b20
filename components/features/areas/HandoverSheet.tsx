import { useState } from 'react';
import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import { handoverOf } from '../../../lib/features/areas/handover';
import type { AreaView } from '../../../lib/features/areas/wire';
import { MAX_REASON_LENGTH } from '../../../lib/wire/messages';
import { Confirm } from '../../ui/Confirm';
import { Field } from '../../ui/Field';
import { useAlarms } from '../../ui/use-alarms';

/** What is in force in an area, read before it is accepted or taken by force. If that changes, the tick is cleared. */
export function HandoverSheet({
  desk,
  area,
  force,
  onClose,
}: {
  desk: Desk;
  area: AreaView;
  force: boolean;
  onClose: () => void;
}): ReactNode {
  const [reason, setReason] = useState('');
  const { inForce, alarms, seen } = handoverOf(area, desk.store, useAlarms(desk.store));
  return (
    <Confirm
      title={`${force ? 'Take' : 'Accept'} ${area.name} from ${area.holder}`}
      sure="I have read all of this"
      about={seen}
      action={force ? 'Take by force' : 'Accept'}
      ready={!force || reason.trim() !== ''}
      focus={!force}
      onConfirm={() => {
        desk.send(force ? 'area.force' : 'area.accept', area.id, force ? { reason } : { seen });
        onClose();
      }}
      onClose={onClose}
    >
      <div className="handover" tabIndex={0}>
        <h3>In force</h3>
        <ul>
          {inForce.map(({ text }) => (
            <li key={text}>{text}</li>
          ))}
          {inForce.length === 0 && <li className="dim">No block, sweep, URE, key or fleeting</li>}
        </ul>
        <h3>Alarms, standing or unacknowledged</h3>
        <ul>
          {alarms.map(({ id, message, state }) => (
            <li key={id}>
              {message} <span className="dim">({state})</span>
            </li>
          ))}
          {alarms.length === 0 && <li className="dim">None</li>}
        </ul>
      </div>
      {force && <Field label="Reason" autoFocus maxLength={MAX_REASON_LENGTH} value={reason} onChange={setReason} />}
    </Confirm>
  );
}
