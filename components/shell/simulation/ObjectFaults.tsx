import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import { failsByIndication, faultNames, faults } from '../../../lib/model/faults';
import type { Fault } from '../../../lib/model/faults';
import type { ObjectDef } from '../../../lib/model/objects';
import { equipmentTypes } from '../../../lib/railway/kinds/equipment/types';
import { AddTrain } from './AddTrain';
import { useSimulation } from './use-simulation';

function faultsOf(def: ObjectDef): { fault: Fault; target: string; label: string }[] {
  if (def.kind === 'equipment') {
    const { indications, symbol } = equipmentTypes[def.type];
    const shown = Object.entries(indications)
      .filter(([name]) => def.indications.includes(name))
      .map(([name, { says, rests }]) => ({
        fault: 'indicate' as const,
        target: `${def.id}.${name}`,
        label: name === 'beat' ? 'Stop' : says[rests ? 1 : 0],
      }));
    return symbol === 'frame' ? [{ fault: 'thrown', target: def.id, label: faults.thrown.label }, ...shown] : shown;
  }
  if (failsByIndication(def))
    return def.indications.map((name) => ({
      fault: 'indicate',
      target: `${def.id}.${name}`,
      label: `Invert "${name}"`,
    }));
  return faultNames.flatMap((fault) => {
    const declared = faults[fault];
    const has = 'needs' in declared ? def.indications.includes(declared.needs) : def.indications.length > 0;
    return declared.on === def.kind && has ? { fault, target: def.id, label: declared.label } : [];
  });
}

/** What the simulator can do to the selected equipment. */
export function ObjectFaults({ desk, defs }: { desk: Desk; defs: ObjectDef[] }): ReactNode {
  const { usable, trainee, has, act, toggle } = useSimulation(desk);
  const offered = trainee ? [] : defs.flatMap(faultsOf);
  const [main] = trainee ? [] : defs;
  const counter = defs.find(({ kind }) => kind === 'axleCounter');
  if (offered.length === 0 && !counter) return null;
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
        {main?.kind === 'track' && (
          <button onClick={() => act({ action: 'lose-shunt', target: main.id })}>Lose its train for a moment</button>
        )}
      </div>
      {main?.kind === 'signal' && <AddTrain desk={desk} signal={main} />}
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
