import { useState } from 'react';
import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import type { ObjectDef } from '../../../lib/model/objects';
import { kindOf } from '../../../lib/railway/catalogue';
import { equipmentGroups } from '../../../lib/railway/kinds/equipment/types';
import { titleOf } from '../../../lib/railway/picture';
import type { ObjectView } from '../../../lib/railway/views';
import { useStore, useWatch } from '../../ui/use-watch';
import { LinkTable } from './LinkTable';
import { marks } from './marks';
import type { Tone } from './marks';

export function toneOf(view: ObjectView | undefined): Tone {
  if (view?.integrity !== 'ok') return 'lost';
  const resting = 'unknown' in view.state && view.state.unknown ? 'unknown' : 'normal';
  if (view.kind === 'health') return view.state.ok && view.state.otherOk !== false ? resting : 'alarm';
  if (view.kind !== 'equipment') return 'normal';
  const { condition } = view.state;
  if (condition === 'normal') return resting;
  return condition === 'invalid' ? 'alarm' : condition === 'changing' ? 'active' : condition;
}

function Entry({ desk, def }: { desk: Desk; def: ObjectDef }): ReactNode {
  const view = desk.store.view(def.id);
  const tone = toneOf(view);
  return (
    <li className={`tone-${tone}`}>
      <span aria-hidden>{marks[tone]}</span>
      <button className="link" aria-pressed={desk.selected === def} onClick={() => desk.select(def)}>
        {titleOf(def)}
      </button>
      <span>{view?.integrity === 'ok' ? kindOf(def).describe(view.state).join(' · ') : 'Integrity lost'}</span>
    </li>
  );
}

/** Every link and every piece of equipment, whether or not it has a symbol. The diagram stays in sight above it. */
export function StatusPage({ desk, onClose }: { desk: Desk; onClose: () => void }): ReactNode {
  useWatch(desk);
  useStore(desk.store, 'objects', 'links');
  const [faultsOnly, setFaultsOnly] = useState(false);
  const { network } = desk.store;
  const equipment = network.all('equipment');
  const alarmed = [...equipment, ...network.all('health')].filter(({ id }) => toneOf(desk.store.view(id)) === 'alarm');
  const groups: [string, readonly ObjectDef[]][] = [
    ['In alarm', faultsOnly ? [] : alarmed],
    ...Object.entries(equipmentGroups).map(([title, types]): [string, readonly ObjectDef[]] => [
      title,
      equipment.filter(({ type }) => type in types),
    ]),
    ['Locations and modules', network.all('health')],
  ];
  const shown = (def: ObjectDef): boolean => !faultsOnly || ['alarm', 'lost'].includes(toneOf(desk.store.view(def.id)));
  return (
    <section className="status-page" aria-label="Status">
      <header>
        <h2>Status</h2>
        <label>
          <input type="checkbox" checked={faultsOnly} onChange={({ target }) => setFaultsOnly(target.checked)} /> Only
          equipment with a fault
        </label>
        <button onClick={onClose}>Close</button>
      </header>
      <div className="status-body" tabIndex={0}>
        <LinkTable desk={desk} />
        <div className="status-groups">
          {groups.map(
            ([title, defs]) =>
              defs.some(shown) && (
                <section key={title} aria-label={title}>
                  <h3>{title}</h3>
                  <ul>
                    {defs.filter(shown).map((def) => (
                      <Entry key={def.id} desk={desk} def={def} />
                    ))}
                  </ul>
                </section>
              ),
          )}
        </div>
      </div>
    </section>
  );
}
