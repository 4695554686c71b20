import { useMemo } from 'react';
import type { ReactNode } from 'react';
import type { Desk } from '../../lib/client/desk';
import type { Store } from '../../lib/client/store';
import { titleOf } from '../../lib/railway/picture';
import { restrictionsOf, withoutWorksites } from '../../lib/railway/restrictions';
import type { ObjectDef } from '../../lib/model/site';
import type { Outcome } from '../../lib/wire/messages';
import { maySimulate } from '../../lib/wire/roles';
import { NewWorksite } from '../features/protection/NewWorksite';
import { SimulatorPanel } from './simulation/SimulatorPanel';
import { BerthPanel } from '../features/describer/BerthPanel';
import { useWatch } from '../ui/use-watch';
import { Inspector } from './inspector/Inspector';

function restrictedIn(store: Store): { rows: { def: ObjectDef; text: string }[]; partial: boolean } {
  const views = store.objects();
  const rows = views.flatMap((view) => {
    const def = store.network.find(view.id);
    const words = restrictionsOf(withoutWorksites(view));
    return def && words.length > 0 ? { def, text: words.join(', ') } : [];
  });
  return { rows, partial: views.some(({ id, integrity }) => integrity === 'lost' && !store.network.find(id)?.feed) };
}

function InForce({ desk }: { desk: Desk }): ReactNode {
  const { store } = desk;
  const version = store.restrictionsVersion + store.integrityVersion;
  // eslint-disable-next-line react-hooks/exhaustive-deps -- the store changes in place, and the version says when
  const { rows, partial } = useMemo(() => restrictedIn(store), [store, version]);
  const { worksites } = store.centre;
  return (
    <section>
      <h2>In force</h2>
      {rows.length + worksites.length === 0 && !partial && (
        <p className="dim">Nothing is blocked, keyed, released or enabled.</p>
      )}
      <ul>
        {worksites.map(({ id, tracks, reason, holder }) => (
          <li key={id}>
            Worksite {id} on {tracks.join(', ')}, for {holder}: {reason}
          </li>
        ))}
        {rows.map(({ def, text }) => (
          <li key={def.id}>
            <button className="link" onClick={() => desk.select(def)}>
              {titleOf(def)}
            </button>{' '}
            {text}
          </li>
        ))}
      </ul>
      {partial && <p className="lost">Only blocks can be seen where integrity is lost.</p>}
    </section>
  );
}

/** The panel keeps its place whatever is selected, so that a click never moves or hides part of the diagram. */
export function SidePanel({
  desk,
  simulated,
  onApplied,
}: {
  desk: Desk;
  simulated: boolean;
  onApplied: (outcome: Outcome) => void;
}): ReactNode {
  useWatch(desk, desk.store);
  const { selected, marking, berth } = desk;
  const simulating = simulated && maySimulate(desk.user.role);
  return (
    <aside className={(selected ?? marking ?? berth) ? 'side-panel selected' : 'side-panel'} aria-label="Inspector">
      {marking ? (
        <NewWorksite desk={desk} tracks={marking} onApplied={onApplied} />
      ) : berth !== undefined ? (
        <BerthPanel desk={desk} id={berth} />
      ) : selected ? (
        <Inspector key={selected.id} desk={desk} def={selected} simulating={simulating} />
      ) : (
        <>
          <InForce desk={desk} />
          {simulating && <SimulatorPanel desk={desk} />}
        </>
      )}
    </aside>
  );
}
