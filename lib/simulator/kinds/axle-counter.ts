import type { SimulatedKind } from './kind';

export const axleCounter: SimulatedKind<'axleCounter'> = {
  indications(def, { trackside }, { nowMs }) {
    const { id } = def;

    const stuck = (name: 'sweep' | 'ure', first: string, second: string): Record<string, boolean> => {
      const high = trackside.has(`${name}-high`, id);
      return high || trackside.has(`${name}-low`, id) ? { [first]: high, [second]: high } : {};
    };
    const own = trackside.counters.get(def.track)?.indications(nowMs);
    return { ...own, ...stuck('sweep', 'sweepApplied', 'sweepNormal'), ...stuck('ure', 'ureEnabled', 'ureNormal') };
  },
  obey(def, { trackside }, { level, rose, nowMs }) {
    trackside.counters.get(def.track)?.control(level, nowMs);
    if (rose('spareR')) trackside.counters.get(def.track)?.acceptSpareReset(nowMs);
  },
};
