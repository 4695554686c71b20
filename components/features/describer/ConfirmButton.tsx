import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';

/** Shown only for a description whose doubt this user can end. */
export function ConfirmButton({ desk, id }: { desk: Desk; id: string }): ReactNode {
  if (desk.berthRefusal('berth.confirm', id) !== undefined) return null;
  return (
    // In a list, the second click of a double one could fall on another train.
    <button onClick={(event) => event.detail > 1 || desk.describe('berth.confirm', id)}>
      Confirm {desk.store.berths.view(id)?.description}
    </button>
  );
}
