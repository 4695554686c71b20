import type { BitNames } from '../kind';

export const pointsNames: BitNames = {
  microlok: {
    indication: {
      normal: '<id>{NWKR,NWK}',
      reverse: '<id>{RWKR,RWK}',
      free: '<id>{WZR,WZ}',
      notIsolated: '<id>{_EOLR,_MTCE_Isolation}',
      blocked: '<id>_BLK',
    },
    control: { normal: '<id>{(N)R,_NR}', centre: '<id>{(C)R,_CZ}', reverse: '<id>{(R)R,_RR}', block: '<id>_BLK(R)' },
  },
  ssi: {
    indication: { normal: 'P<id>.cn and P<id>.dn', reverse: 'P<id>.cr and P<id>.dr', free: 'L<id>WZ' },
    control: { normal: 'QP<id>QN', centre: 'QP<id>KC', reverse: 'QP<id>QR' },
  },
  westrace: {
    indication: { normal: '<id>_NWKR', reverse: '<id>_RWKR', free: '<id>_WZR', notIsolated: '<id>EOL' },
    control: { normal: '<id>{_N,N1PR-IP}', centre: '<id>{_C,C1PR-IP}', reverse: '<id>{_R,R1PR-IP}' },
  },
  principles: { indication: { normal: '<id>NWK', reverse: '<id>RWK', free: '<id>WZK', notBolted: '<id>LK' } },
};
