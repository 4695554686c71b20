import type { BitNames } from '../kind';

export const healthNames: BitNames = {
  microlok: {
    indication: { ok: '<id>_OK | ~THIS_<id>_OK | ~<id>{_A_OK,_SLAVE_OK}', otherOk: '~OTHER_<id>_OK | ~<id>_B_OK' },
  },
  ssi: { indication: { ok: '<id>_OK' } },
  westrace: { indication: { ok: '<id>_OK' } },
  principles: { indication: { ok: '<id>_OK' } },
};
