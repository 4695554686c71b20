import { useState } from 'react';
import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import { offer as offerOf } from '../../../lib/client/offers';
import type { ObjectDef } from '../../../lib/model/objects';
import { MAX_HOLDER_LENGTH, MAX_REASON_LENGTH } from '../../../lib/wire/messages';
import { Field } from '../../ui/Field';

export function BlockForm({ desk, target }: { desk: Desk; target: ObjectDef }): ReactNode {
  const [reason, setReason] = useState('');
  const [holder, setHolder] = useState('');
  const offer = offerOf('block.apply', target, desk.store, desk.user, holder.trim() || undefined);
  return (
    <form
      className="offer block-form"
      onSubmit={(event) => {
        event.preventDefault();
        desk.give(offer, reason);
        setReason('');
        setHolder('');
      }}
    >
      <button disabled={offer.refusal !== undefined} onClick={(event) => event.detail > 1 && event.preventDefault()}>
        {offer.command.label}
      </button>
      <Field
        label="Reason for the block"
        placeholder="Reason"
        maxLength={MAX_REASON_LENGTH}
        value={reason}
        onChange={setReason}
      />
      <Field
        label="Holder of the block"
        placeholder="Holder, if not you"
        maxLength={MAX_HOLDER_LENGTH}
        value={holder}
        onChange={setHolder}
      />
      {offer.refusal && <span className="why">{offer.refusal}</span>}
    </form>
  );
}
