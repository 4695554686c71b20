import { useState } from 'react';
import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import { minutesAndSeconds } from '../../../lib/railway/training/debrief';
import type { SimulationStatus } from '../../../lib/wire/simulation';
import { useSimulation } from './use-simulation';

function Picker({ desk, exercises }: { desk: Desk; exercises: SimulationStatus['exercises'] }): ReactNode {
  const { status, act } = useSimulation(desk);
  const [name, setName] = useState(status?.exercise?.name);
  const [seed, setSeed] = useState('');
  const chosen = exercises.find((each) => each.name === name) ?? exercises[0];
  if (!chosen) return <p className="dim">This site has no exercises.</p>;
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        act({ action: 'start-exercise', target: chosen.name, seed: seed === '' ? undefined : Number(seed) });
      }}
    >
      <div className="buttons">
        <select aria-label="Exercise" value={chosen.name} onChange={({ target }) => setName(target.value)}>
          {exercises.map((each) => (
            <option key={each.name} value={each.name}>
              {each.title}
            </option>
          ))}
        </select>
        <input
          aria-label="Seed"
          type="number"
          min={0}
          max={999_999_999}
          placeholder={`Seed ${chosen.seed}`}
          value={seed}
          onChange={({ target }) => setSeed(target.value)}
        />
        <button>Start exercise</button>
      </div>
      <p className="dim">{chosen.brief} Starting takes off every train, route and fault.</p>
    </form>
  );
}

/** The exercise that is running, or the choice of one, with what has been said and what has gone wrong. */
export function Exercise({ desk, onDebrief }: { desk: Desk; onDebrief: () => void }): ReactNode {
  const { status, act } = useSimulation(desk);
  if (!status) return null;
  const { exercise, incidents } = status;
  const lines = [
    ...(exercise?.cues ?? []).flatMap(({ atS, happened, say }) => [
      { atS, text: happened, className: 'dim' },
      { atS, text: say, className: 'said' },
    ]),
    ...incidents.map((each) => ({ ...each, className: 'refused' })),
  ].filter(({ text }) => text);
  return (
    <>
      {exercise && (
        <header>
          <h3>
            {exercise.title}{' '}
            <span className="dim">
              {exercise.result
                ? 'has ended'
                : `${minutesAndSeconds(exercise.elapsedS)} of ${minutesAndSeconds(exercise.lengthS)}`}
            </span>
          </h3>
          {exercise.result ? (
            <button onClick={onDebrief}>Debrief</button>
          ) : (
            <button onClick={() => act({ action: 'end-exercise' })}>End exercise</button>
          )}
        </header>
      )}
      {(!exercise || exercise.result) && <Picker desk={desk} exercises={status.exercises} />}
      <ol role="log" aria-label="Messages">
        {lines
          .sort((a, b) => a.atS - b.atS)
          .map(({ atS, text, className }, index) => (
            <li key={index} className={className}>
              <time>{minutesAndSeconds(atS)}</time> {text}
            </li>
          ))
          .reverse()}
      </ol>
      {exercise && !exercise.result && <p>{exercise.brief}</p>}
    </>
  );
}
