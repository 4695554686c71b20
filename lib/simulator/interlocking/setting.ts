import type { RouteDef } from '../../model/objects';
import type { PointsLie } from './overlaps';

/** One setting of a route, from its call until its last lock is released. */
export interface Setting {
  def: RouteDef;
  setMs: number;
  /** The sections that it still locks, in the order of travel. */
  locked: string[];
  /** Whether it still holds its overlap, and the points that it holds there. */
  overlapHeld: boolean;
  overlapPoints: PointsLie[];
  /** Its signal has shown a proceed aspect, so a driver may have seen one. */
  approachLocked: boolean;
  /** A train has passed its signal, which will not clear again for this setting: the lock stick. */
  entered: boolean;
  /** A train could have entered unseen, while its tracks could not be trusted. */
  doubted: boolean;
  /** Once it has been cancelled: when that was, and when its approach locking times out. */
  cancelled?: { atMs: number; untilMs: number };
  /** Since when its berth, and its last track, have been occupied. */
  berthSinceMs?: number;
  arrivedMs?: number;
  /** Its berth and first two tracks, when they were last to be trusted. */
  was: { berth: boolean; first: boolean; second: boolean };
}
