import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';

/** Shown only for a description whose doubt this user can end. */
export function ConfirmButton({ desk, id }: { desk: Desk; id: string }): ReactNode {
  if (desk.parts.trains.refusal('berth.confirm', id) !== undefined) return null;
  return (
    // In a list, the second click of a double one could fall on another train.
    <button onClick={(event) => event.detail > 1 || desk.parts.trains.describe('berth.confirm', id)}>
      Confirm {desk.store.parts.berths.view(id)?.description}
    </button>
  );
}
