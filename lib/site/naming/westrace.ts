import { plainNames } from './scheme';
import type { NamingScheme } from './scheme';

export const westrace: NamingScheme = {
  relayNames: true,
  legal: plainNames,
  names: {
    signal: {
      indication: {
        stop: '<id>_NGK',
        clear: '<id>_RGK',
        approachFree: '<id>_ALSK',
        lampOk: '<id>{_ECK,_JPECP}',
        filamentOk: '<id>FCK',
        leverReverse: '<id>LPR',
        automatic: '<id>AUTO',
        reclearing: '<id>{AUTO,ASR}',
      },
      control: {
        restore: '<id>{RR-IP,RR_IP}',
        replace: '<id>NR-IP',
        reclearOn: '<id>{AUTO-IP,AR}',
        reclearOff: '<id>{CAUTO-IP,ARX}',
      },
    },
    route: {
      indication: { normal: '<id>NLR', available: '<id>RUZR' },
      control: { request: '<id>{_UR,U1PR-IP1}', cancel: '<id>_UN | <entrance>BPULL-IP' },
    },
    points: {
      indication: { normal: '<id>_NWKR', reverse: '<id>_RWKR', free: '<id>_WZR', notIsolated: '<id>EOL' },
      control: { normal: '<id>{_N,N1PR-IP}', centre: '<id>{_C,C1PR-IP}', reverse: '<id>{_R,R1PR-IP}' },
    },
    track: { indication: { clear: '<id>' } },
    health: { indication: { ok: '<id>_OK' } },
  },
};
