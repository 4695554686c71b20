import type { SimulatedKind } from './kind';

export const signal: SimulatedKind<'signal'> = {
  indications(def, { trackside, interlocking, aspects }) {
    const { id } = def;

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
      blocked: interlocking.blocked.has(id),
    };
  },
  obey(def, { interlocking }, { rose }) {
    if (interlocking.inAuto.has(def.interlocking)) return;
    if (rose('replace')) interlocking.replaced.add(def.id);
    else if (rose('restore')) interlocking.replaced.delete(def.id);
    if (rose('reclearOff')) interlocking.reclearing.delete(def.id);
    else if (rose('reclearOn')) interlocking.reclearing.set(def.id, undefined);
  },
};
