/** What an instructor can tell one train to do. Each returns why it cannot, if so. */
import type { TrainAction } from '../../wire/simulation';
import type { Traffic } from './traffic';
import type { TrainPlan } from './train-plan';

type Order = (trainPlan: TrainPlan, traffic: Traffic) => string | undefined;

const nextAtStop = ({ train }: TrainPlan, { world: { aspects } }: Traffic) =>
  train.wayAhead((signal) => !aspects.isOff(signal)).signal;

export const orders: Record<TrainAction, Order> = {
  'stop-train'({ train, name }) {
    if (train.held) return `${name} is already held`;
    train.held = 'stopped';
    return undefined;
  },

  'start-train'({ train, name }) {
    if (train.held !== 'stopped')
      return train.held ? `${name} needs authority to move` : `${name} has not been stopped`;
    train.release();
    return undefined;
  },

  'reverse-train'(trainPlan) {
    const { train, name } = trainPlan;
    if (train.speedMs > 0) return `Stop ${name} first`;
    if (train.confinedTo || train.leaving) return `${name} is leaving the area`;
    trainPlan.turnBack();
    return undefined;
  },

  'remove-train'(trainPlan, traffic) {
    traffic.remove(trainPlan, 'taken off');
    return undefined;
  },

  authorise({ train, name }) {
    if (train.held && train.held !== 'stopped') {
      if (train.speedMs > 0) return `${name} has not stopped yet`;
      train.release();
      return undefined;
    }
    const signal = train.heldAt;
    if (!signal) return `${name} is not standing at a signal at stop`;
    train.authorisedPast = signal;
    if (train.held) train.release();
    return undefined;
  },

  'pass-at-danger'(trainPlan, traffic) {
    const { train, name } = trainPlan;
    const signal = nextAtStop(trainPlan, traffic);
    if (train.held) return `${name} is held`;
    if (!signal || signal.type === 'buffer') return `${name} has no signal at stop ahead of it`;
    train.missing = signal;
    return undefined;
  },
};

export function order(action: TrainAction, target: string, traffic: Traffic): string | undefined {
  const trainPlan =
    traffic.plans.find(({ id }) => String(id) === target) ??
    traffic.plans.find(({ name }) => name.toLowerCase() === target.toLowerCase());
  if (!trainPlan) return `There is no train ${target}`;
  if (trainPlan.train.wrecked && action !== 'remove-train')
    return `${trainPlan.name} has ${trainPlan.train.held}, and can only be removed`;
  return orders[action](trainPlan, traffic);
}
