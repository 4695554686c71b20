import type { Clock } from './clock';

/** A moment by both clocks. The monotonic one stops while a computer sleeps, and the wall clock can be set back. */
export interface Moment {
  wallMs: number;
  monotonicMs: number;
}

export const momentOf = (clock: Clock): Moment => ({ wallMs: clock.wallMs(), monotonicMs: clock.monotonicMs() });

/** The longer of the two clocks' answers, for a limit that must never be overrun. */
export const ageOf = (moment: Moment | undefined, clock: Clock): number =>
  moment ? Math.max(clock.wallMs() - moment.wallMs, clock.monotonicMs() - moment.monotonicMs) : Infinity;
