import type { BitNames } from '../kind';

export const trackNames: BitNames = {
  microlok: {
    indication: {
      clear: '<id>{KR,_KR,K,} | ~<id>{TKR,_T}',
      routeFree: '<id>USR',
      commsOk: '<id>_COMM_OK',
      blocked: '<id>_BLK',
    },
    control: { block: '<id>_BLK(R)' },
  },
  ssi: { indication: { clear: 'T<id>.clear and not T<id>.bar' } },
  westrace: { indication: { clear: '<id>' } },
  principles: { indication: { clear: '<id>{TK,K}', downFree: '<id>DNULSK', upFree: '<id>UPULSK', blocked: '<id>BK' } },
};
