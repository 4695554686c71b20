import { useState } from 'react';
import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import type { WorksiteView } from '../../../lib/features/protection/wire';
import { MAX_REASON_LENGTH } from '../../../lib/wire/messages';
import { maySupervise } from '../../../lib/wire/roles';
import { Confirm } from '../../ui/Confirm';
import { Field } from '../../ui/Field';

export function LiftWorksite({
  desk,
  worksite,
  onClose,
}: {
  desk: Desk;
  worksite: WorksiteView;
  onClose: () => void;
}): ReactNode {
  const [code, setCode] = useState('');
  const [reason, setReason] = useState('');
  const [refusal, setRefusal] = useState<string>();
  const lift = (): void =>
    desk.send('worksite.lift', worksite.id, { code, reason: reason || undefined }, (outcome) =>
      outcome.status === 'refused' ? setRefusal(outcome.reason) : onClose(),
    );
  return (
    <Confirm
      title={`Lift worksite ${worksite.id}`}
      sure={`${worksite.holder} has given the line back`}
      action="Lift worksite"
      ready={(code + reason).trim() !== ''}
      focus={false}
      onConfirm={lift}
      onClose={onClose}
    >
      <p>
        <strong>{worksite.reason}</strong>, on {worksite.tracks.join(', ')}. All {worksite.objects.length} of its blocks
        go together.
      </p>
      <Field label="Release code" autoFocus maxLength={40} value={code} onChange={setCode} />
      {maySupervise(desk.user.role) && (
        <Field
          label="Reason"
          placeholder="Or a reason, with no code"
          maxLength={MAX_REASON_LENGTH}
          value={reason}
          onChange={setReason}
        />
      )}
      <p role="alert" className="refused">
        {refusal}
      </p>
    </Confirm>
  );
}
