import type { ReactNode } from 'react';
import { timeOfDay } from '../../../lib/client/time';
import type { Train } from '../../../lib/features/describer/wire';

const verbs: Record<string, string> = {
  step: 'into',
  ripple: 'moved up to',
  return: 'back to',
  interpose: 'interposed in',
  replace: 'renamed in',
};

/** Where a train has been, the latest first. */
export function History({ history, timeZone }: { history: Train['history']; timeZone: string }): ReactNode {
  return (
    <ol className="events history" aria-label="History">
      {history.toReversed().map(({ at, berth, description, how, by }, index) => (
        <li key={index}>
          <time>{timeOfDay(at, timeZone)}</time>
          <span>
            {description} {verbs[how] ?? how} {berth}
            {(how === 'interpose' || how === 'replace') && <span className="dim"> by {by}</span>}
          </span>
        </li>
      ))}
    </ol>
  );
}
