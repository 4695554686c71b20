import type { Point } from '../../../lib/model/geometry';
import type { Shape } from '../shapes';

/** For the kinds that are only on the status page. */
export const undrawn = { draw: (): Shape[] => [], places: (): Point[] => [] };
