import type { SimulatedKind } from './kind';

export const points: SimulatedKind<'points'> = {
  indications(def, { trackside, interlocking }) {
    const { id } = def;

    const [lie, both] = [trackside.detected(id), trackside.has('both', id)];
    const free = !interlocking.pointsLocked(id) && !interlocking.points.keys.has(id);
    return {
      normal: both || lie === 'normal',
      reverse: both || lie === 'reverse',
      free,
      notBolted: free || !lie,
      notIsolated: !trackside.has('isolated', id),
      blocked: interlocking.blocked.has(id),
    };
  },
  obey(def, { interlocking }, { level }) {
    const [position, other] = (['normal', 'centre', 'reverse'] as const).filter(level);
    if (position && !other) interlocking.points.key(def.id, position === 'centre' ? undefined : position);
  },
};
