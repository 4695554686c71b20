import type { ReactNode } from 'react';
import type { Desk, Step } from '../../../lib/client/desk';
import { stillToSet } from '../../../lib/features/automation/long-routes';
import { Sheet } from '../../ui/Sheet';

/** The chosen path is outlined on the diagram until it is set or abandoned. */
export function LongRoute({
  desk,
  step: { chains, chosen },
}: {
  desk: Desk;
  step: Extract<Step, { type: 'chain' }>;
}): ReactNode {
  const { longRoutes } = desk.parts;
  const count = stillToSet(chosen, desk.store).length;
  return (
    <Sheet
      role="alertdialog"
      title={`Long route ${chosen[0]?.entrance} to ${chosen.at(-1)?.exit}`}
      onClose={() => desk.abandon()}
    >
      <div role="radiogroup" aria-label="Paths" className="paths">
        {chains.map((chain) => {
          const names = chain.map(({ id }) => id).join(', ');
          return (
            <label key={names}>
              <input
                type="radio"
                name="path"
                autoFocus={chain === chosen}
                checked={chain === chosen}
                onChange={() => longRoutes.preview(chains, chain)}
              />{' '}
              {names}
              {chain.some((route) => route.class === 'shunt') && <strong> (with a shunt route)</strong>}
              <span className="why">{longRoutes.refusal(chain)}</span>
            </label>
          );
        })}
      </div>
      <div className="buttons">
        <button
          className="primary"
          disabled={longRoutes.refusal(chosen) !== undefined}
          onClick={() => longRoutes.set()}
        >
          Set {count} {count === 1 ? 'route' : 'routes'}
        </button>
        <button onClick={() => desk.abandon()}>Do nothing</button>
      </div>
    </Sheet>
  );
}
