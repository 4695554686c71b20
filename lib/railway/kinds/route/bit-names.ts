import type { BitNames } from '../kind';

export const routeNames: BitNames = {
  microlok: {
    indication: {
      normal: '<id>{NLR,NL}',
      available: '<id>{RUZK,RUZ}',
      called: '<entrance>_CALLK',
      blocked: '<id>_BLK',
    },
    control: {
      request: '<id>{RSR,_URR}',
      cancel: '<id>UNR | <entrance>{UNR,(FM)R}',
      commence: '<entrance>(F)R',
      finish: '<exit>(F)R',
      call: '<entrance>_CALL',
      block: '<id>_BLK(R)',
    },
  },
  ssi: { indication: { normal: 'not R<id>.set' }, control: { request: 'QR<id>', cancel: 'QXS<entrance>' } },
  westrace: {
    indication: { normal: '<id>NLR', available: '<id>RUZR' },
    control: { request: '<id>{_UR,U1PR-IP1}', cancel: '<id>_UN | <entrance>BPULL-IP' },
  },
  principles: { indication: { available: '<id>UAK' } },
};

/** What differs for a shunt route. */
export const shuntRouteNames: BitNames = {
  microlok: { indication: { called: '<entrance>(S)_CALLK' }, control: { call: '<entrance>(S)_CALL' } },
};
