import { useQuery, useQueryClient } from '@tanstack/react-query';
import { api } from '../../../lib/client/api';
import type { Desk } from '../../../lib/client/desk';
import type { Fault } from '../../../lib/model/faults';
import { messageOf } from '../../../lib/util/errors';
import { isTrainee } from '../../../lib/wire/simulation';
import type { SimulationAction, SimulationStatus } from '../../../lib/wire/simulation';
import { useStore } from '../../ui/use-watch';

/** These would otherwise show nothing for a while. */
const done: Partial<Record<SimulationAction['action'], string>> = {
  authorise: 'authority given to train',
  'technician-reset': 'the technician has reset',
  'pass-at-danger': 'the next signal at stop will be missed by train',
};

export interface SimulationControls {
  /** Undefined while the simulator is not being heard. */
  status: SimulationStatus | undefined;
  usable: boolean;
  /** Whether this user is being examined, and so may not see or cause faults. */
  trainee: boolean;
  has: (fault: Fault, target: string) => boolean;
  act: (action: SimulationAction) => void;
  toggle: (fault: Fault, target: string) => void;
}

export function useSimulation(desk: Desk, everyMs = 1000): SimulationControls {
  useStore(desk.store);
  const client = useQueryClient();
  const usable = desk.store.status === 'live';
  const { data, isError } = useQuery({
    queryKey: ['simulation'],
    queryFn: api.simulation,
    refetchInterval: everyMs,
    retry: false,
    enabled: usable,
  });
  const status = usable && !isError ? data : undefined;
  const has = (fault: Fault, target: string): boolean =>
    status?.faults.some((each) => each.fault === fault && each.target === target) ?? false;
  const act = (action: SimulationAction): void =>
    void api
      .simulate(action)
      .catch(messageOf)
      .then((refusal) => {
        if (refusal) desk.tell('refused', `Simulator: ${refusal}`);
        else if (done[action.action] && 'target' in action)
          desk.tell('note', `Simulator: ${done[action.action]} ${action.target}`);
        return client.invalidateQueries({ queryKey: ['simulation'] });
      });
  return {
    status,
    usable,
    trainee: data !== undefined && isTrainee(desk.user.role, data),
    has,
    act,
    toggle: (fault, target) => act({ action: has(fault, target) ? 'restore' : 'fail', fault, target }),
  };
}
