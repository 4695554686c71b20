import type { SimulatedKind } from './kind';

export const mastership: SimulatedKind<'mastership'> = {
  indications() {
    return {};
  },
};
