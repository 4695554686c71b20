/** The functions that any signal, points, track or route may have for a vital block. */
import type { KindName } from '../../site/model';
import type { Functions, Hold } from './kind';

export const blockIndication: Functions = {
  blocked: { meaning: 'Blocked in the interlocking', says: ['Vital block on'], group: 'block' },
};
export const blockControl: Functions = { block: { meaning: 'Apply a vital block', group: 'block', drive: 'steady' } };

export const blockHold = <K extends KindName>(): Hold<K> => ({
  positions: { on: ['block'], off: [] },
  // Behind a failed health bit a low level proves nothing, but a high one is safe to keep.
  adopt: ({ bit, state }) => (bit('blocked') ? 'on' : state && 'off'),
  overrules: ({ bit, previous }) => previous === 'off' && bit('blocked') === true,
});
