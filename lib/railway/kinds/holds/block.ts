import type { KindName } from '../../../site/model';
import type { Hold } from './hold';

export const blockHold = <K extends KindName>(): Hold<K> => ({
  positions: { on: ['block'], off: [] },
  // Behind a failed health bit a low level proves nothing, but a high one is safe to keep.
  adopt: ({ bit, state }) => (bit('blocked') ? 'on' : state && 'off'),
  overrules: ({ bit, previous }) => previous === 'off' && bit('blocked') === true,
});
