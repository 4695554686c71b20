import { useId, useState } from 'react';
import type { ReactNode } from 'react';
import type { Desk } from '../../lib/client/desk';
import { offersFor } from '../../lib/client/offers';
import type { Offer } from '../../lib/client/offers';
import { roleRefusal } from '../../lib/railway/commands';
import type { ObjectDef } from '../../lib/site/model';
import { MAX_REASON_LENGTH } from '../../lib/wire/messages';

/** One command, with the reason beside it when it cannot be given. */
export function OfferRow({
  desk,
  offer,
  label,
  children,
}: {
  desk: Desk;
  offer: Offer;
  label?: string;
  children?: ReactNode;
}): ReactNode {
  const [reason, setReason] = useState('');
  const id = useId();
  const { command, refusal, target } = offer;
  // A reason that holds for every command is given once, above them.
  const general =
    roleRefusal(desk.user.role, command) !== undefined || desk.store.view(target.id)?.integrity === 'lost';
  return (
    <form
      className="offer"
      onSubmit={(event) => {
        event.preventDefault();
        desk.give(offer, command.block === 'apply' ? reason : undefined);
        setReason('');
      }}
    >
      <button
        disabled={refusal !== undefined}
        aria-describedby={id}
        onClick={(event) => event.detail > 1 && event.preventDefault()}
      >
        {label ?? command.label}
        {command.consequence && '…'}
      </button>
      {command.block === 'apply' && !refusal ? (
        <input
          aria-label="Reason for the block"
          placeholder="Reason"
          maxLength={MAX_REASON_LENGTH}
          value={reason}
          onChange={({ target: field }) => setReason(field.value)}
          onKeyDown={({ key, currentTarget }) => {
            if (key !== 'Escape') return;
            setReason('');
            currentTarget.blur();
          }}
        />
      ) : (
        <span id={id} className={general ? 'unseen' : 'why'}>
          {refusal}
        </span>
      )}
      {children}
    </form>
  );
}

export function Commands({ desk, def }: { desk: Desk; def: ObjectDef }): ReactNode {
  const offers = offersFor(def, desk.store, desk.user.role);
  if (offers.length === 0) return null;
  const barred = offers.map(({ command }) => roleRefusal(desk.user.role, command)).find(Boolean);
  return (
    <section aria-label="Controls">
      <h3>Controls</h3>
      {barred && <p className="dim">{barred}.</p>}
      {offers.map((offer) => (
        <OfferRow key={offer.command.name} desk={desk} offer={offer} />
      ))}
    </section>
  );
}
