import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import { useStore } from '../../ui/use-watch';

/** The describer's links, among those of the top bar. */
export function LinkMarks({ desk: { store } }: { desk: Desk }): ReactNode {
  useStore(store, 'centre');
  const known = !store.unheard && !store.behindAlarm;
  return store.centre.sources.map(({ id, kind, status, reason }) => {
    const words = !known ? 'unknown' : status === 'up' ? 'working' : status;
    return (
      kind !== 'area' && (
        <li
          key={id}
          className={words === 'working' ? 'working' : 'failed'}
          title={reason}
          aria-label={`Describer link ${id} ${words}`}
        >
          {words === 'working' ? `● ${id}` : `✕ ${id} ${words}`}
        </li>
      )
    );
  });
}
