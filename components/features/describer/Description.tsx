import type { ReactNode } from 'react';
import { isPlaceholder } from '../../../lib/features/describer/berths';
import type { BerthView } from '../../../lib/features/describer/wire';

/** What a berth holds, as it looks on the diagram. A berth with no view has not been heard of. */
export function Description({ berth }: { berth: BerthView | undefined }): ReactNode {
  if (!berth || (berth.description === null && berth.doubt))
    return (
      <span className="description last-known">
        ????<span className="unseen"> unknown</span>
      </span>
    );
  const { description, doubt, note } = berth;
  if (description === null)
    return (
      <span className="description empty">
        <span className="unseen">empty</span>
      </span>
    );
  return (
    <span
      className={`description ${note ? 'note' : ''} ${doubt ? 'last-known' : isPlaceholder(description) ? 'placeholder' : ''}`}
      title={note && `Not a train: ${note}`}
    >
      {description}
      {note && <span className="unseen">, not a train: {note}</span>}
      {doubt && <span className="unseen">, last known</span>}
    </span>
  );
}
