import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import type { Offer } from '../../../lib/client/offers';
import { dateAndTime } from '../../../lib/client/time';
import { blockMeant } from '../../../lib/features/protection/commands';
import { holderOf } from '../../../lib/railway/views';

/** The block that a removal would take off. */
export function BlockMeant({
  desk: { store, user },
  offer: { target, holder },
}: {
  desk: Desk;
  offer: Offer;
}): ReactNode {
  const block = blockMeant(target, store, { user, holder });
  return (
    block && (
      <p>
        <strong>{block.reason}</strong>{' '}
        {block.at !== null && `(${holderOf(block)}, ${dateAndTime(block.at, store.layout.timeZone)})`}
      </p>
    )
  );
}
