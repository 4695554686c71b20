import type { KindName } from '../../model/objects';
import type { Hold } from './steady-control';

export const blockHold = <K extends KindName>(): Hold<K> => ({
  positions: { on: ['block'], off: [] },
  rest: 'off',
  // Behind a failed health bit a low level proves nothing, but a high one is safe to keep.
  allowed: ({ bit, state }) => (bit('blocked') ? ['on'] : state && ['off']),
  protects: (position) => position === 'on',
});
