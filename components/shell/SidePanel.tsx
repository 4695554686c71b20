import { useMemo } from 'react';
import type { ReactNode } from 'react';
import type { Desk } from '../../lib/client/desk';
import type { Store } from '../../lib/client/store';
import type { ObjectDef } from '../../lib/model/objects';
import { titleOf } from '../../lib/railway/picture';
import { restrictionsOf, widelyInForce, withoutWorksites } from '../../lib/railway/restrictions';
import { firstAnswer } from '../../lib/util/collections';
import { maySimulate } from '../../lib/wire/roles';
import { browserFeatures } from '../ui/feature';
import { useStore, useWatch } from '../ui/use-watch';
import { Inspector } from './inspector/Inspector';
import { SimulatorPanel } from './simulation/SimulatorPanel';

function restrictedIn(store: Store): { rows: { def: ObjectDef; text: string }[]; partial: boolean } {
  const views = store.objects();
  const rows = views.flatMap((view) => {
    const def = store.network.find(view.id);
    const words = restrictionsOf(withoutWorksites(view));
    return def && words.length > 0 ? { def, text: words.join(', ') } : [];
  });
  return { rows, partial: views.some(({ id, integrity }) => integrity === 'lost' && !store.network.find(id)?.feed) };
}

function InForceList({ desk }: { desk: Desk }): ReactNode {
  const { store } = desk;
  const version = useStore(store, 'restrictions', 'integrity');
  useStore(store, 'centre');
  // eslint-disable-next-line react-hooks/exhaustive-deps -- the store changes in place, and the version says when
  const { rows, partial } = useMemo(() => restrictedIn(store), [store, version]);
  const wide = widelyInForce(store).filter((each) => 'objects' in each);
  return (
    <section>
      <h2>In force</h2>
      {rows.length + wide.length === 0 && !partial && (
        <p className="dim">Nothing is blocked, keyed, released or enabled.</p>
      )}
      <ul>
        {wide.map(({ text }) => (
          <li key={text}>{text}</li>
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
export function SidePanel({ desk, simulated }: { desk: Desk; simulated: boolean }): ReactNode {
  useWatch(desk);
  const { selected } = desk;
  const simulating = simulated && maySimulate(desk.user.role);
  const own = firstAnswer(browserFeatures().toReversed(), (feature) => feature.sidePanel?.(desk));
  return (
    <aside className={(own ?? selected) ? 'side-panel selected' : 'side-panel'} aria-label="Inspector">
      {own ??
        (selected ? (
          <Inspector key={selected.id} desk={desk} def={selected} simulating={simulating} />
        ) : (
          <>
            <InForceList desk={desk} />
            {simulating && <SimulatorPanel desk={desk} />}
          </>
        ))}
    </aside>
  );
}
