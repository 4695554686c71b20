import type { Site } from '../../model/site';
import type { TrainPlan } from './train-plan';

/** The berth of the signal that a train is running towards. */
export const berthAhead = ({ train }: TrainPlan, { berths }: Pick<Site, 'berths'>): string | undefined =>
  train.wayAhead(({ id }) => berths.some(({ signal }) => signal === id)).signal?.id;
