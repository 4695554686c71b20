import type { Site } from '../../site/model';
import type { Working } from './working';

/** The berth of the signal that a train is running towards. */
export const berthAhead = ({ train }: Working, { berths }: Pick<Site, 'berths'>): string | undefined =>
  train.wayAhead(({ id }) => berths.some(({ signal }) => signal === id)).signal?.id;

export interface Appearance {
  train: number;
  description: string;
  berth: string;
}
