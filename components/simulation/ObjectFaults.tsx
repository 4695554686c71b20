import type { ReactNode } from 'react';
import type { Desk } from '../../lib/client/desk';
import type { ObjectDef } from '../../lib/site/model';
import { faultNames, faults } from '../../lib/wire/simulation';
import { useSimulation } from './use-simulation';

/** What the simulator can do to the selected equipment. */
export function ObjectFaults({ desk, defs }: { desk: Desk; defs: ObjectDef[] }): ReactNode {
  const { usable, has, act, toggle } = useSimulation(desk);
  const offered = defs.flatMap((def) =>
    faultNames
      .filter((fault) => faults[fault].on === def.kind && def.indications.length > 0)
      .map((fault) => ({ fault, target: def.id })),
  );
  const counter = defs.find(({ kind }) => kind === 'axleCounter');
  if (offered.length === 0) return null;
  return (
    <fieldset className="simulator" disabled={!usable}>
      <legend>Simulator</legend>
      <div className="buttons">
        {counter && (
          <button onClick={() => act({ action: 'technician-reset', target: counter.id })}>
            Reset as the technician
          </button>
        )}
        {offered.map(({ fault, target }) => (
          <button key={fault} aria-pressed={has(fault, target)} onClick={() => toggle(fault, target)}>
            {faults[fault].label}
          </button>
        ))}
      </div>
    </fieldset>
  );
}

export function SweepTrain({ desk, def }: { desk: Desk; def: ObjectDef }): ReactNode {
  const { usable, act } = useSimulation(desk);
  return (
    <button
      className="simulated-action"
      disabled={!usable}
      onClick={() => act({ action: 'sweep-train', target: def.id })}
    >
      Run a sweep train
    </button>
  );
}
