import type { BitNames } from '../kind';

export const axleCounterNames: BitNames = {
  microlok: {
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
};
