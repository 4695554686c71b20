import { useQuery, useQueryClient } from '@tanstack/react-query';
import { api } from '../../lib/client/api';
import type { Desk } from '../../lib/client/desk';
import { messageOf } from '../../lib/errors';
import type { Fault, SimulationAction, SimulationStatus } from '../../lib/wire/simulation';
import { useWatch } from '../ui/use-watch';

export interface SimulationControls {
  status: SimulationStatus | undefined;
  usable: boolean;
  has: (fault: Fault, target: string) => boolean;
  act: (action: SimulationAction) => void;
  toggle: (fault: Fault, target: string) => void;
}

export function useSimulation(desk: Desk): SimulationControls {
  useWatch(desk.store);
  const client = useQueryClient();
  const usable = desk.store.status === 'live';
  const { data: status } = useQuery({
    queryKey: ['simulation'],
    queryFn: api.simulation,
    refetchInterval: 1000,
    enabled: usable,
  });
  const has = (fault: Fault, target: string): boolean =>
    status?.faults.some((each) => each.fault === fault && each.target === target) ?? false;
  const act = (action: SimulationAction): void =>
    void api
      .simulate(action)
      .catch(messageOf)
      .then((refusal) => {
        if (refusal) desk.tell('refused', `Simulator: ${refusal}`);
        return client.invalidateQueries({ queryKey: ['simulation'] });
      });
  return {
    status,
    usable,
    has,
    act,
    toggle: (fault, target) => act({ action: has(fault, target) ? 'restore' : 'fail', fault, target }),
  };
}
