import type { ReactNode } from 'react';
import { isPlaceholder } from '../../lib/railway/describer/berths';
import type { BerthView } from '../../lib/wire/describer';

/** What a berth holds, as it looks on the diagram. A berth with no view has not been heard of. */
export function Description({ berth }: { berth: BerthView | undefined }): ReactNode {
  if (!berth || (berth.description === null && berth.doubt))
    return (
      <span className="description last-known">
        ????<span className="unseen"> unknown</span>
      </span>
    );
  const { description, doubt } = berth;
  if (description === null)
    return (
      <span className="description empty">
        <span className="unseen">empty</span>
      </span>
    );
  return (
    <span className={`description ${doubt ? 'last-known' : isPlaceholder(description) ? 'placeholder' : ''}`}>
      {description}
      {doubt && <span className="unseen">, last known</span>}
    </span>
  );
}
