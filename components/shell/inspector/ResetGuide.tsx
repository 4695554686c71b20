import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import { offer } from '../../../lib/client/offers';
import type { AxleCounterDef } from '../../../lib/model/objects';
import { nextResetStep, resetSteps } from '../../../lib/railway/kinds/axle-counter';
import { stateOf } from '../../../lib/railway/picture';

/** The steps of a preparatory reset. Which is next follows from the indications alone, so every desk agrees. */
export function ResetGuide({
  desk,
  def,
  sweepTrain,
}: {
  desk: Desk;
  def: AxleCounterDef;
  sweepTrain: ReactNode;
}): ReactNode {
  const state = stateOf(desk.store, 'axleCounter', def.id);
  const next = resetSteps.findIndex(({ id }) => state && id === nextResetStep(state));
  if (next < 0) return null;
  return (
    <section aria-label="Reset steps">
      <h3>Reset steps</h3>
      <ol className="steps">
        {resetSteps.map((step, index) => {
          const offered =
            index === next && 'command' in step ? offer(step.command, def, desk.store, desk.user) : undefined;
          return (
            <li
              key={step.id}
              className={index < next ? 'done' : undefined}
              aria-current={index === next ? 'step' : undefined}
            >
              {step.text}
              {offered && (
                <button className="primary" disabled={offered.refusal !== undefined} onClick={() => desk.give(offered)}>
                  Do this
                </button>
              )}
              {index === next && step.id === 'sweepTrain' && sweepTrain}
              {offered?.refusal && <span className="why">{offered.refusal}</span>}
            </li>
          );
        })}
      </ol>
    </section>
  );
}
