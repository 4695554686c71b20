import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api } from '../../../lib/client/api';
import { timeOfDay } from '../../../lib/client/time';
import { debriefSections } from '../../../lib/railway/training/debrief';
import { Sheet } from '../../ui/Sheet';

export function DebriefSheet({ timeZone, onClose }: { timeZone: string; onClose: () => void }): ReactNode {
  const { data, error } = useQuery({ queryKey: ['debrief'], queryFn: api.debrief, gcTime: 0, retry: false });
  return (
    <Sheet title={data ? `Debrief: ${data.title}, seed ${data.seed}` : 'Debrief'} onClose={onClose}>
      {error && <p className="refused">{error.message}</p>}
      {data &&
        debriefSections(data).map(({ heading, summary, rows }) => (
          <section key={heading} className="debrief" aria-label={heading}>
            <h3>
              {heading} <span className="dim">{summary}</span>
            </h3>
            <ul>
              {rows.map(({ at, what, how, poor }, index) => (
                <li key={index}>
                  <time className="dim">{at !== undefined && timeOfDay(at, timeZone)}</time>
                  <span>{what}</span>
                  <span className={poor ? 'refused' : undefined}>{how}</span>
                </li>
              ))}
            </ul>
          </section>
        ))}
    </Sheet>
  );
}
