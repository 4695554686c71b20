import type { Bits } from '../kind';
import type { Hold } from './hold';

/** Low-low and high-high are both undefined. */
function pair<On extends string, Off extends string>(
  high: boolean | undefined,
  low: boolean | undefined,
  on: On,
  off: Off,
) {
  if (high === undefined || low === undefined) return 'absent';
  return high === low ? 'undefined' : high ? on : off;
}
export const sweepOf = (bit: Bits) => pair(bit('sweepApplied'), bit('sweepNormal'), 'applied', 'normal');
export const ureOf = (bit: Bits) => pair(bit('ureEnabled'), bit('ureNormal'), 'enabled', 'disabled');

function hold(
  read: (bit: Bits) => string,
  on: string,
  positions: Hold<'axleCounter'>['positions'],
): Hold<'axleCounter'> {
  return {
    positions,
    lowIsNeutral: true,
    // A pair of bits checks itself, so it can be believed even behind a failed health bit.
    adopt: ({ bit }) => (read(bit) in positions ? read(bit) : undefined),
    overrules: ({ bit, previous }) => read(bit) === on && previous !== on,
  };
}

export const sweep = hold(sweepOf, 'applied', { applied: ['sweepR'], normal: ['sweepN'] });
export const ure = hold(ureOf, 'enabled', { enabled: ['ureR'], disabled: ['ureN'] });
