import { useState } from 'react';
import type { ReactNode } from 'react';
import type { Desk } from '../../lib/client/desk';
import { mayControl } from '../../lib/wire/roles';

const DISMISSED = 'signaldesk.hint';

export function Hint({ desk }: { desk: Desk }): ReactNode {
  const [shown, setShown] = useState(() => localStorage.getItem(DISMISSED) === null);
  if (!shown || !mayControl(desk.user.role) || desk.store.layout.objects.length === 0) return null;
  const dismiss = (): void => {
    localStorage.setItem(DISMISSED, 'dismissed');
    setShown(false);
  };
  return (
    <aside className="hint wide-only" aria-label="Things to try">
      <ul>
        <li>Click a signal, then a ringed exit, to set a route.</li>
        <li>Number keys go to a station, and the wheel zooms.</li>
        <li>Right-click anything to cancel, key or block it.</li>
        <li>Cut a link or fail an axle counter, under Simulator.</li>
        <li>Routes are set for the trains until you untick that there.</li>
        <li>Press i for the instructor&apos;s trains and exercises.</li>
      </ul>
      <button onClick={dismiss}>Dismiss</button>
    </aside>
  );
}
