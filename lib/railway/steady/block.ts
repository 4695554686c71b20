import type { KindName } from '../../model/objects';
import type { SteadyControlSpec } from './steady-control';

export const steadyBlock = <K extends KindName>(): SteadyControlSpec<K> => ({
  positions: { on: ['block'], off: [] },
  rest: 'off',
  // Behind a failed health bit a low level proves nothing, but a high one is safe to keep.
  allowed: ({ bit, state }) => (bit('blocked') ? ['on'] : state && ['off']),
  protects: (position) => position === 'on',
});
