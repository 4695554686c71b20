import type { SimulatedKind } from './kind';

export const route: SimulatedKind<'route'> = {
  indications(def, { interlocking }) {
    const { id } = def;
    return {
      normal: !interlocking.isSet(def),
      available: interlocking.available(def),
      called: interlocking.set.get(def.entrance)?.def.class === def.class,
      blocked: interlocking.blocked.has(id),
    };
  },
  obey(def, { interlocking, lineside }, { rose }) {
    if (interlocking.inAuto.has(def.interlocking))
      return void (rose('request') && lineside.overrides.get(def.interlocking)?.requested(def));
    if (rose('cancel')) interlocking.cancel(def);
    else if (rose('request')) interlocking.request(def);
    else if (rose('call')) interlocking.call(def);
  },
};
