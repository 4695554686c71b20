import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import { faults } from '../../../lib/model/faults';
import type { Fault } from '../../../lib/model/faults';
import { titleOf } from '../../../lib/railway/picture';
import { browserFeatures } from '../../ui/feature';
import { useStore } from '../../ui/use-watch';
import { useSimulation } from './use-simulation';

/** Any others can be failed from their own inspector. */
const LISTED = 12;

/** Site-wide faults, each one click to cause and one to restore. */
export function SimulatorPanel({ desk }: { desk: Desk }): ReactNode {
  const { status, usable, trainee, has, act, toggle } = useSimulation(desk);
  useStore(desk.store, 'links', 'centre');
  const { network, links } = desk.store;
  const beating = new Set(
    network
      .all('equipment')
      .flatMap((def) =>
        def.type === 'heartbeat' ? desk.store.layout.interlockings.find(({ id }) => id === def.interlocking)?.link : [],
      ),
  );
  const named = (id: string): { id: string; name: string } => ({ id, name: id });
  const whole = links.map(({ id }) => named(id));
  const neighbours = browserFeatures()
    .flatMap((feature) => feature.otherLinks?.(desk.store) ?? [])
    .flatMap((id) => named(id));
  const sides = network.all('mastership').flatMap(({ link }) => [`${link}/A`, `${link}/B`].map(named));
  const interlockings = desk.store.layout.interlockings.filter(({ id }) =>
    network.all('track').some(({ interlocking }) => interlocking === id),
  );
  const rows: { fault: Fault; targets: { id: string; name: string }[] }[] = [
    { fault: 'cut', targets: [...whole, ...sides, ...neighbours] },
    { fault: 'silent', targets: [...whole, ...sides, ...neighbours] },
    { fault: 'deaf', targets: whole },
    { fault: 'frozen', targets: [...whole.filter(({ id }) => beating.has(id)), ...sides] },
    { fault: 'unwell', targets: sides },
    { fault: 'power', targets: interlockings },
    { fault: 'vital', targets: interlockings.length > 1 ? interlockings : [] },
    {
      fault: 'miscount',
      targets: network
        .all('axleCounter')
        .slice(0, LISTED)
        .map(({ id, track }) => ({ id, name: track })),
    },
    {
      fault: 'failed',
      targets: network
        .all('health')
        .slice(0, LISTED)
        .map(({ id }) => ({ id, name: id })),
    },
  ];
  if (trainee) return null;
  return (
    <fieldset className="simulator" disabled={!usable}>
      <legend>Simulator</legend>
      <label>
        <input
          type="checkbox"
          checked={status?.autoSignaller ?? false}
          onChange={({ target }) => act({ action: 'auto-signaller', on: target.checked })}
        />{' '}
        Set routes for trains automatically
      </label>
      {rows.map(
        ({ fault, targets }) =>
          targets.length > 0 && (
            <div key={fault} role="group" aria-label={faults[fault].label}>
              <p>{faults[fault].label}</p>
              <div className="buttons">
                {targets.map(({ id, name }) => (
                  <button key={id} aria-pressed={has(fault, id)} onClick={() => toggle(fault, id)}>
                    {name}
                  </button>
                ))}
              </div>
            </div>
          ),
      )}
      {status?.faults.map(({ fault, target }) => {
        const { on } = faults[fault];
        const def = on === 'link' || on === 'interlocking' ? undefined : network.find(target);
        return (
          <div key={`${fault} ${target}`} className="fault">
            <span>
              {fault === 'indicate'
                ? target
                : `${def ? titleOf(def) : `${on === 'link' ? 'Link' : 'Interlocking'} ${target}`}: ${fault}`}
            </span>
            <button onClick={() => toggle(fault, target)}>Restore</button>
          </div>
        );
      })}
    </fieldset>
  );
}
