import type { Bits } from '../kind';
import type { SteadyControlSpec } from '../../steady/steady-control';

type Shown<Position extends string> = Position | 'absent' | 'undefined';

/** Low-low and high-high are both undefined. */
function pair<On extends string, Off extends string>(
  high: boolean | undefined,
  low: boolean | undefined,
  on: On,
  off: Off,
): Shown<On | Off> {
  if (high === undefined || low === undefined) return 'absent';
  return high === low ? 'undefined' : high ? on : off;
}
export const sweepOf = (bit: Bits): Shown<'applied' | 'normal'> =>
  pair(bit('sweepApplied'), bit('sweepNormal'), 'applied', 'normal');
export const ureOf = (bit: Bits): Shown<'enabled' | 'disabled'> =>
  pair(bit('ureEnabled'), bit('ureNormal'), 'enabled', 'disabled');

/** A pair of bits checks itself, so it can be believed even behind a failed health bit. */
const shown = (position: string): [string] | undefined =>
  position === 'absent' || position === 'undefined' ? undefined : [position];

export const sweep: SteadyControlSpec<'axleCounter'> = {
  positions: { applied: ['sweepR'], normal: ['sweepN'] },
  rest: 'normal',
  allowed: ({ bit }) => shown(sweepOf(bit)),
  protects: (position) => position === 'applied',
};

export const ure: SteadyControlSpec<'axleCounter'> = {
  positions: { enabled: ['ureR'], disabled: ['ureN'] },
  rest: 'disabled',
  allowed: ({ bit }) => shown(ureOf(bit)),
  protects: () => false,
  permissive: 'enabled',
};
