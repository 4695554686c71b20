import type { ReactNode } from 'react';
import type { Store } from '../../lib/client/store';
import { dateAndTime } from '../../lib/client/time';
import { useStore } from '../ui/use-watch';

export function ServerBanner({ store, onSilence }: { store: Store; onSilence: (() => void) | undefined }): ReactNode {
  useStore(store);
  const behind = store.behindAlarm;
  if (store.status === 'live')
    return (
      behind && (
        <div className="banner" role="alert">
          <strong>{behind.message}.</strong>
        </div>
      )
    );
  if (store.status === 'connecting')
    return (
      <div className="banner connecting" role="status">
        Connecting to the server…
      </div>
    );
  const last =
    store.heardAt === undefined
      ? 'No data has arrived.'
      : `Last data ${dateAndTime(store.heardAt, store.layout.timeZone)}.`;
  return (
    <div className="banner" role="alert">
      <span>
        <strong>SERVER LOST.</strong> {last} Nothing shown is live, and no control can be sent. Trying to reconnect.
      </span>
      {onSilence && <button onClick={onSilence}>Silence</button>}
    </div>
  );
}
