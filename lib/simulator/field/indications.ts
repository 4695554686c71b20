import { counterOf } from '../../model/site';
import type { LinkDef, ObjectDef } from '../../model/site';
import type { Aspects } from '../interlocking/aspects';
import type { Interlocking } from '../interlocking/interlocking';
import type { Lineside } from '../interlocking/lineside';
import type { Trackside } from '../interlocking/trackside';

export interface Equipment {
  trackside: Trackside;
  interlocking: Interlocking;
  aspects: Aspects;
  lineside: Lineside;
}

/** Every indication that an object could give, by function. */
export function indicationsOf(
  def: ObjectDef,
  { trackside, interlocking, aspects, lineside }: Equipment,
  nowMs: number,
  link: LinkDef,
): Record<string, boolean> {
  const { id } = def;
  const blocked = interlocking.blocked.has(id);
  switch (def.kind) {
    case 'signal': {
      const aspect = trackside.has('neither', id) ? undefined : aspects.of(def);
      // Where the list has no bit for a shunt aspect, the clear bit stands for it.
      const shunt = aspect === 'shunt' && def.indications.includes('shunt');
      const clear = aspect !== undefined && aspect !== 'red' && !shunt;
      const setting = interlocking.set.get(id);
      const byClass = def.indications.includes('shuntApproachFree');
      const lockedFor = setting?.approachLocked ? (byClass ? setting.def.class : 'main') : undefined;
      return {
        stop: aspect === 'red',
        clear,
        green: aspect === 'green',
        shunt,
        approachFree: lockedFor !== 'main',
        shuntApproachFree: lockedFor !== 'shunt',
        lampOk: !trackside.has('lamp', id),
        filamentOk: !trackside.has('filament', id),
        keySwitch: trackside.has('key-switch', id),
        leverReverse: setting !== undefined,
        automatic: !interlocking.replaced.has(id),
        reclearing: interlocking.reclearing.has(id),
        blocked,
      };
    }
    case 'points': {
      const [lie, both] = [trackside.detected(id), trackside.has('both', id)];
      const free = !interlocking.pointsLocked(id) && !interlocking.points.keys.has(id);
      return {
        normal: both || lie === 'normal',
        reverse: both || lie === 'reverse',
        free,
        notBolted: free || !lie,
        notIsolated: !trackside.has('isolated', id),
        blocked,
      };
    }
    case 'route':
      return {
        normal: !interlocking.isSet(def),
        available: interlocking.available(def),
        called: interlocking.set.get(def.entrance)?.def.class === def.class,
        blocked,
      };
    case 'track':
      return {
        clear: !trackside.occupied(id),
        routeFree: !interlocking.locks.has(id),
        downFree: interlocking.locks.get(id)?.def.runs !== 'down',
        upFree: interlocking.locks.get(id)?.def.runs !== 'up',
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
      return { ok: !trackside.has('failed', id), otherOk: !trackside.has('twin', id) };
    case 'equipment':
      // The usual flasher is 5 s on and 5 s off, which is a third of the usual time allowed for it.
      return lineside.levels(def, link.sides.freezeMs / 3);
    case 'mastership':
      return {};
  }
}
