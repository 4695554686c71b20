import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import { useSimulation } from './use-simulation';

/** A paused railway must never pass for a quiet one. */
export function SimulationLabel({ desk }: { desk: Desk }): ReactNode {
  const speed = useSimulation(desk).status?.speed ?? 1;
  return <strong className="simulation-label">SIMULATION{speed === 0 ? ' PAUSED' : speed > 1 && ` ×${speed}`}</strong>;
}
