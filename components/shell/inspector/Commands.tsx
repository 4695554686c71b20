import { Fragment, useId } from 'react';
import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import { generalRefusal, labelOfOffer, offersFor } from '../../../lib/client/offers';
import type { Offer } from '../../../lib/client/offers';
import type { ObjectDef } from '../../../lib/model/objects';
import { firstAnswer } from '../../../lib/util/collections';
import { browserFeatures } from '../../ui/feature';
import { FeatureSlot } from '../../ui/FeatureSlot';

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

/** Why none of an object's controls can be given, with the way out where there is one. */
export function Barred({ desk, def }: { desk: Desk; def: ObjectDef }): ReactNode {
  const barred = generalRefusal(def, desk.store, desk.user);
  return (
    barred && (
      <p className="dim">
        {barred}. <FeatureSlot name="Remedy" desk={desk} def={def} />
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
      {offers.map((offer) => (
        <Fragment key={`${offer.command.name} ${offer.holder}`}>
          {firstAnswer(browserFeatures(), (feature) => feature.offerRow?.(desk, offer)) ?? (
            <OfferRow desk={desk} offer={offer} />
          )}
        </Fragment>
      ))}
    </section>
  );
}
