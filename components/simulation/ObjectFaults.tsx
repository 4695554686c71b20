import type { ReactNode } from 'react';
import type { Desk } from '../../lib/client/desk';
import { equipmentTypes } from '../../lib/site/equipment';
import type { ObjectDef } from '../../lib/site/model';
import { faultNames, faults } from '../../lib/wire/simulation';
import type { Fault } from '../../lib/wire/simulation';
import { useSimulation } from './use-simulation';

function faultsOf(def: ObjectDef): { fault: Fault; target: string; label: string }[] {
  if (def.kind === 'equipment') {
    return Object.entries(equipmentTypes[def.type].indications)
      .filter(([name]) => def.indications.includes(name))
      .map(([name, { says, rests }]) => ({
        fault: 'indicate',
        target: `${def.id}.${name}`,
        label: name === 'beat' ? 'Stop' : says[rests ? 1 : 0],
      }));
  }
  return faultNames.flatMap((fault) => {
    const declared = faults[fault];
    const has = 'needs' in declared ? def.indications.includes(declared.needs) : def.indications.length > 0;
    return declared.on === def.kind && has ? { fault, target: def.id, label: declared.label } : [];
  });
}

/** What the simulator can do to the selected equipment. */
export function ObjectFaults({ desk, defs }: { desk: Desk; defs: ObjectDef[] }): ReactNode {
  const { usable, has, act, toggle } = useSimulation(desk);
  const offered = defs.flatMap(faultsOf);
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
        {offered.map(({ fault, target, label }) => (
          <button key={`${fault} ${target}`} aria-pressed={has(fault, target)} onClick={() => toggle(fault, target)}>
            {label}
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
