import type { BitNames } from '../kind';

export const signalNames: BitNames = {
  microlok: {
    indication: {
      stop: '<id>{NGK,_NGK,NGKR,NGPR}',
      clear: '<id>{RGK,_RGK,RGKR}',
      green: '<id>DGK',
      shunt: '<id>(S)RGK',
      approachFree: '<id>{ALSR,ALS}',
      lampOk: '<id>{ECK,ECR}',
      filamentOk: '<id>FCKR',
      leverReverse: '<id>LPR | ~<id>_LP',
      keySwitch: '<id>_GZK',
      automatic: '<id>ENR',
      reclearing: '<id>(A)SR',
      blocked: '<id>_BLK',
    },
    control: {
      restore: '<id>{EMRR,_EM_REP}',
      replace: '<id>EM(FM)REP | not <id>EM(T)REP',
      reclearOn: '<id>{_ARR,A(F)R}',
      reclearOff: '<id>{_ARXR,A(FM)R} | not <id>A(T)R',
      block: '<id>_BLK(R)',
    },
  },
  ssi: {
    indication: {
      approachFree: 'S<id>T.toal',
      lampOk: 'S<id>T.lp',
      leverReverse: 'S<id>T.ascon | L<id>LPR',
      keySwitch: '<id>_GZK',
      automatic: 'S<id>T.auto',
      reclearing: 'S<id>T.auto',
    },
  },
  westrace: {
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
  principles: {
    indication: {
      // A main signal stays red while it shows its shunt aspect.
      stop: '<id>RGK and not <id>SHGK | <id>RGK',
      clear: '<id>HGK',
      shunt: '<id>SHGK',
      approachFree: '<id>{ALK,(M)ALK}',
      shuntApproachFree: '<id>(S)ALK',
      lampOk: '<id>GEALM',
    },
  },
};

/** What differs for a signal that has only a shunt aspect. */
export const shuntSignalNames: BitNames = {
  principles: { indication: { stop: '<id>RGK', clear: '<id>{HGK,SHGK}', shunt: '' } },
};
