/** The functions that any signal, points, track or route may have for a vital block. */
import type { Functions } from './kind';

export const blockIndication: Functions = {
  blocked: { meaning: 'Blocked in the interlocking', says: ['Vital block on'], group: 'block' },
};
export const blockControl: Functions = { block: { meaning: 'Apply a vital block', group: 'block', drive: 'steady' } };
