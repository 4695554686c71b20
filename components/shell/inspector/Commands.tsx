import { useId, useState } from 'react';
import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import { generalRefusal, labelOfOffer, offer as offerOf, offersFor } from '../../../lib/client/offers';
import type { Offer } from '../../../lib/client/offers';
import { areaOf, isFree } from '../../../lib/features/areas/control';
import type { ObjectDef } from '../../../lib/model/site';
import { MAX_HOLDER_LENGTH, MAX_REASON_LENGTH } from '../../../lib/wire/messages';
import { mayControl } from '../../../lib/wire/roles';
import { Field } from '../../ui/Field';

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
  const id = useId();
  const { command, refusal, target } = offer;
  // A reason that holds for every command is given once, above them.
  const general =
    refusal === generalRefusal(target, desk.store, desk.user) ||
    (desk.store.view(target.id)?.integrity === 'lost' && !command.whileLost);
  return (
    <div className="offer">
      <button
        disabled={refusal !== undefined}
        aria-describedby={id}
        onClick={(event) => event.detail > 1 || desk.give(offer)}
      >
        {label ?? labelOfOffer(offer)}
        {command.consequence && '…'}
      </button>
      <span id={id} className={general ? 'unseen' : 'why'}>
        {refusal}
      </span>
      {children}
    </div>
  );
}

function BlockForm({ desk, target }: { desk: Desk; target: ObjectDef }): ReactNode {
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

/** Why none of an object's controls can be given, with the way out where there is one. */
export function Barred({ desk, def }: { desk: Desk; def: ObjectDef }): ReactNode {
  const barred = generalRefusal(def, desk.store, desk.user);
  const area = areaOf(desk.store.centre, def.interlocking);
  return (
    barred && (
      <p className="dim">
        {barred}.{' '}
        {area && isFree(area) && mayControl(desk.user.role) && (
          <button onClick={() => desk.send('area.take', area.id)}>Take control</button>
        )}
      </p>
    )
  );
}

export function Commands({ desk, def }: { desk: Desk; def: ObjectDef }): ReactNode {
  const offers = offersFor(def, desk.store, desk.user);
  if (offers.length === 0) return null;
  return (
    <section aria-label="Controls">
      <h3>Controls</h3>
      {offers.some(({ refusal }) => refusal === generalRefusal(def, desk.store, desk.user)) && (
        <Barred desk={desk} def={def} />
      )}
      {offers.map((offer) =>
        offer.command.block === 'apply' && mayControl(desk.user.role) ? (
          <BlockForm key="block" desk={desk} target={offer.target} />
        ) : (
          <OfferRow key={`${offer.command.name} ${offer.holder}`} desk={desk} offer={offer} />
        ),
      )}
    </section>
  );
}
