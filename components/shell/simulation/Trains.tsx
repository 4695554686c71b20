import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import { minutesAndSeconds } from '../../../lib/railway/training/debrief';
import type { TrainAction, TrainView } from '../../../lib/wire/simulation';
import { useSimulation } from './use-simulation';

export const railwayTime = (seconds: number): string => new Date(seconds * 1000).toISOString().slice(11, 19);

function ordersFor({
  stopped,
  speedKmh,
  wantsAuthority,
}: TrainView): { action: TrainAction; label: string; able: boolean }[] {
  return [
    { action: 'authorise', label: 'Authorise', able: wantsAuthority },
    { action: stopped ? 'start-train' : 'stop-train', label: stopped ? 'Start' : 'Stop', able: true },
    { action: 'reverse-train', label: 'Reverse', able: speedKmh === 0 },
    { action: 'pass-at-danger', label: 'Pass at danger', able: !stopped },
    { action: 'remove-train', label: 'Remove', able: true },
  ];
}

export function Trains({ desk }: { desk: Desk }): ReactNode {
  const { status, trainee, act } = useSimulation(desk);
  if (!status) return <p className="lost">The simulator is not being heard.</p>;
  if (status.running.length === 0)
    return <p className="dim">There are no trains.{!trainee && ' Select a signal to add one there.'}</p>;
  return (
    <table aria-label="Trains">
      <thead>
        <tr>
          {['Train', 'On', 'Doing', 'To call at', 'Delay', 'Orders'].map((heading) => (
            <th key={heading}>{heading}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {status.running.map((train) => (
          <tr key={train.id}>
            <th scope="row">
              {!trainee && <span className="number">{train.id}</span>} {train.name}
            </th>
            <td>
              <button className="link" onClick={() => desk.select(desk.store.network.find(train.track))}>
                {train.track}
              </button>
            </td>
            <td className="doing">
              {train.doing}
              {train.dueS !== undefined &&
                status.startS > 0 &&
                `, ${train.doing === 'At a stop' ? 'until' : 'next due'} ${railwayTime(status.startS + train.dueS).slice(0, 5)}`}
              {train.speedKmh > 0 && `, ${train.speedKmh} km/h`}
            </td>
            <td className="calls">{train.bound.slice(0, 3).join(' ')}</td>
            <td>{minutesAndSeconds(train.delayS)}</td>
            <td className="orders">
              {ordersFor(train)
                .slice(0, trainee ? 1 : undefined)
                .map(({ action, label, able }) => (
                  <button
                    key={label}
                    disabled={!able}
                    onClick={() =>
                      act({
                        action,
                        target: status.running.some(
                          ({ id, name }) => (name === train.name && id !== train.id) || String(id) === train.name,
                        )
                          ? String(train.id)
                          : train.name,
                      })
                    }
                  >
                    {label}
                  </button>
                ))}
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
