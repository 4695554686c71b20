import { plainNames } from './scheme';
import type { NamingScheme } from './scheme';

const blocked = '<id>_BLK';
const block = '<id>_BLK(R)';

/** The Relay, Microlok and WSP2G names of the TMS interface, with underscores for its spaces. */
export const microlok: NamingScheme = {
  relayNames: true,
  legal: plainNames,
  shuntRoute: { indication: { called: '<entrance>(S)_CALLK' }, control: { call: '<entrance>(S)_CALL' } },
  names: {
    signal: {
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
        blocked,
      },
      control: {
        restore: '<id>{EMRR,_EM_REP}',
        replace: '<id>EM(FM)REP | not <id>EM(T)REP',
        reclearOn: '<id>{_ARR,A(F)R}',
        reclearOff: '<id>{_ARXR,A(FM)R} | not <id>A(T)R',
        block,
      },
    },
    route: {
      indication: { normal: '<id>{NLR,NL}', available: '<id>{RUZK,RUZ}', called: '<entrance>_CALLK', blocked },
      control: {
        request: '<id>{RSR,_URR}',
        cancel: '<id>UNR | <entrance>{UNR,(FM)R}',
        commence: '<entrance>(F)R',
        finish: '<exit>(F)R',
        call: '<entrance>_CALL',
        block,
      },
    },
    points: {
      indication: {
        normal: '<id>{NWKR,NWK}',
        reverse: '<id>{RWKR,RWK}',
        free: '<id>{WZR,WZ}',
        notIsolated: '<id>{_EOLR,_MTCE_Isolation}',
        blocked,
      },
      control: { normal: '<id>{(N)R,_NR}', centre: '<id>{(C)R,_CZ}', reverse: '<id>{(R)R,_RR}', block },
    },
    track: {
      indication: { clear: '<id>{KR,_KR,K,} | ~<id>{TKR,_T}', routeFree: '<id>USR', commsOk: '<id>_COMM_OK', blocked },
      control: { block },
    },
    axleCounter: {
      indication: {
        cleared: '<id>_CHK_KR',
        awaitingSweep: '<id>_WCT_KR',
        resetAvailable: '<id>_{PREP_RESET_AVAIL_KR,Prep_Reset_Avail_KR}',
        resetAccepted: '<id>_RAC_KR',
        sweepApplied: '<id>_SWP_RLKR',
        sweepNormal: '<id>_SWP_NLKR',
        sweepFree: '<id>_SWP_ZR_KR',
        ureAvailable: '<id>_{UNCOND_RESET_AVAIL_KR,Uncond_Reset_Avail_KR}',
        ureEnabled: '<id>_URE_RLKR',
        ureNormal: '<id>_URE_NLKR',
        ureFree: '<id>_URE_ZR_KR',
      },
      control: {
        resetR: '<id>_{PREP_RESET,PREP_RESET_,Prep_Reset_}(R)',
        resetN: '<id>_{PREP_RESET,PREP_RESET_,Prep_Reset_}(N)',
        sweepR: '<id>_SWP{,_}(R)',
        sweepN: '<id>_SWP{,_}(N)',
        ureR: '<id>_URE{,_}(R)',
        ureN: '<id>_URE{,_}(N)',
        spareR: '<id>_{SPARE_RESET,SPARE_RESET_,Spare_Reset_}(R)',
        spareN: '<id>_{SPARE_RESET,SPARE_RESET_,Spare_Reset_}(N)',
      },
    },
    health: {
      indication: { ok: '<id>_OK | ~THIS_<id>_OK | ~<id>{_A_OK,_SLAVE_OK}', otherOk: '~OTHER_<id>_OK | ~<id>_B_OK' },
    },
  },
};
