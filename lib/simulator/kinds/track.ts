import { counterOf } from '../../model/objects';
import type { SimulatedKind } from './kind';

export const track: SimulatedKind<'track'> = {
  indications(def, { trackside, interlocking }) {
    const { id } = def;
    return {
      clear: !trackside.occupied(id),
      routeFree: !interlocking.locks.has(id),
      downFree: interlocking.locks.get(id)?.def.runs !== 'down',
      upFree: interlocking.locks.get(id)?.def.runs !== 'up',
      commsOk: !trackside.has('comms', counterOf(id)),
      blocked: interlocking.blocked.has(id),
    };
  },
};
