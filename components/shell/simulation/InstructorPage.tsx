import { useEffect, useState } from 'react';
import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import { DebriefSheet } from './DebriefSheet';
import { Exercise } from './Exercise';
import { railwayTime, Trains } from './Trains';
import { useSimulation } from './use-simulation';

const SPEEDS = [0, 1, 2, 5, 10, 20];

interface Props {
  desk: Desk;
  open: boolean;
  setOpen: (open: boolean) => void;
}

/** Trains, time and exercises, under the diagram. It opens by itself when an exercise starts, since its messages come here. */
export function InstructorPage({ desk, open, setOpen }: Props): ReactNode {
  const { status, trainee, act } = useSimulation(desk);
  const exercise = status?.exercise;
  const running = exercise && !exercise.result ? exercise.run : undefined;
  const [watched, setWatched] = useState<number>();
  if (running !== undefined && running !== watched) setWatched(running);
  const said = exercise?.cues.filter(({ say }) => say).length;
  useEffect(() => void (running !== undefined && setOpen(true)), [running, said, setOpen]);

  const title = trainee ? 'Exercise' : 'Instructor';
  return (
    <>
      {exercise?.result && watched === exercise.run && (
        <DebriefSheet key={watched} timeZone={desk.store.layout.timeZone} onClose={() => setWatched(undefined)} />
      )}
      {open && (
        <section className="instructor-page" aria-label={title}>
          <header>
            <h2>{title}</h2>
            <div className="buttons" role="group" aria-label="Speed">
              {SPEEDS.map((factor) => (
                <button
                  key={factor}
                  disabled={!status}
                  aria-pressed={status?.speed === factor}
                  onClick={() => act({ action: 'speed', factor })}
                >
                  {factor === 0 ? 'Pause' : `×${factor}`}
                </button>
              ))}
            </div>
            {status && (
              <span className="dim">
                Railway time <time>{railwayTime(status.startS + status.nowS)}</time>
              </span>
            )}
            {running === undefined && (
              <button
                disabled={!status}
                title="Takes off every train, route and fault, and starts the usual traffic again"
                onClick={() => act({ action: 'restart' })}
              >
                Restart the railway
              </button>
            )}
            <button onClick={() => setOpen(false)}>Close</button>
          </header>
          <div className="trains">
            <Trains desk={desk} />
          </div>
          <div className="exercise">
            <Exercise desk={desk} onDebrief={() => setWatched(exercise?.run)} />
          </div>
        </section>
      )}
    </>
  );
}
