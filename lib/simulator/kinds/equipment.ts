import type { SimulatedKind } from './kind';

export const equipment: SimulatedKind<'equipment'> = {
  indications(def, { lineside }, { link }) {
    // The usual flasher is 5 s on and 5 s off, which is a third of the usual time allowed for it.
    return lineside.levels(def, link.sides.freezeMs / 3);
  },
  obey(def, { lineside }, { level, rose }) {
    lineside.control(def, level, rose);
  },
};
