import type { SimulatedKind } from './kind';

export const health: SimulatedKind<'health'> = {
  indications(def, { trackside }) {
    const { id } = def;
    return { ok: !trackside.has('failed', id), otherOk: !trackside.has('twin', id) };
  },
};
