import { counterOf } from '../site/model';
import type { ObjectDef } from '../site/model';
import type { Aspects } from './aspects';
import type { Interlocking } from './interlocking';
import type { Trackside } from './trackside';

export interface Equipment {
  trackside: Trackside;
  interlocking: Interlocking;
  aspects: Aspects;
}

/** Every indication that an object could give, by function. */
export function indicationsOf(
  def: ObjectDef,
  { trackside, interlocking, aspects }: Equipment,
  nowMs: number,
): Record<string, boolean> {
  const { id } = def;
  const blocked = interlocking.blocked.has(id);
  switch (def.kind) {
    case 'signal': {
      const aspect = trackside.has('neither', id) ? undefined : aspects.of(def);
      // Where the list has no bit for a shunt aspect, the clear bit stands for it.
      const shunt = aspect === 'shunt' && def.indications.includes('shunt');
      const clear = aspect !== undefined && aspect !== 'red' && !shunt;
      const approachFree = !interlocking.set.get(id)?.approachLocked;
      return {
        stop: aspect === 'red',
        clear,
        green: aspect === 'green',
        shunt,
        approachFree,
        lampOk: !trackside.has('lamp', id),
        blocked,
      };
    }
    case 'points': {
      const [lie, both] = [trackside.detected(id), trackside.has('both', id)];
      const free = !interlocking.pointsLocked(id) && !interlocking.keys.has(id);
      return { normal: both || lie === 'normal', reverse: both || lie === 'reverse', free, blocked };
    }
    case 'route':
      return { normal: !interlocking.isSet(def), available: interlocking.available(def), blocked };
    case 'track':
      return {
        clear: !trackside.occupied(id),
        routeFree: !interlocking.locks.has(id),
        commsOk: !trackside.has('comms', counterOf(id)),
        blocked,
      };
    case 'axleCounter': {
      const stuck = (name: 'sweep' | 'ure', first: string, second: string): Record<string, boolean> => {
        const high = trackside.has(`${name}-high`, id);
        return high || trackside.has(`${name}-low`, id) ? { [first]: high, [second]: high } : {};
      };
      const own = trackside.counters.get(def.track)?.indications(nowMs);
      return { ...own, ...stuck('sweep', 'sweepApplied', 'sweepNormal'), ...stuck('ure', 'ureEnabled', 'ureNormal') };
    }
    case 'health':
      return { ok: !trackside.has('failed', id) };
  }
}
