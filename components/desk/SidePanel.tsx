import type { ReactNode } from 'react';
import type { Desk } from '../../lib/client/desk';
import { isReleased } from '../../lib/railway/kinds/equipment';
import { only } from '../../lib/railway/kinds/kind';
import { titleOf } from '../../lib/railway/picture';
import { maySimulate } from '../../lib/wire/roles';
import type { ObjectView } from '../../lib/wire/states';
import { SimulatorPanel } from '../simulation/SimulatorPanel';
import { useWatch } from '../ui/use-watch';
import { Inspector } from './Inspector';

function restrictions(view: ObjectView): string[] {
  const blocks = view.blocks.map(({ reason }) => `blocked: ${reason}`);
  if (view.kind === 'points')
    return only(
      ...blocks,
      (view.state?.keyed === 'normal' || view.state?.keyed === 'reverse') && `keyed ${view.state.keyed}`,
    );
  if (view.kind === 'axleCounter')
    return only(view.state?.sweep === 'applied' && 'sweep applied', view.state?.ure === 'enabled' && 'URE enabled');
  if (view.kind === 'signal')
    return only(...blocks, view.state?.replaced && 'replaced to stop', view.state?.reclearing && 'on auto re-clear');
  if (view.kind === 'equipment')
    return only(view.state && isReleased(view.state.levels) && 'released', view.state?.levels.enabled && 'enabled');
  return blocks;
}

/** What a signaller has put on and must remember to take off. */
function InForce({ desk }: { desk: Desk }): ReactNode {
  const { store } = desk;
  const views = store.objects();
  const rows = views.flatMap((view) => {
    const def = store.network.find(view.id);
    const words = restrictions(view);
    return def && words.length > 0 ? { def, text: words.join(', ') } : [];
  });
  const partial = views.some(({ integrity }) => integrity === 'lost');
  return (
    <section>
      <h2>In force</h2>
      {rows.length === 0 && !partial && <p className="dim">Nothing is blocked, keyed, released or enabled.</p>}
      <ul>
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
  useWatch(desk, desk.store);
  const { selected } = desk;
  const simulating = simulated && maySimulate(desk.user.role);
  return (
    <aside className={selected ? 'side-panel selected' : 'side-panel'} aria-label="Inspector">
      {selected ? (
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
