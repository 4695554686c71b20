import type { NamingScheme } from './scheme';

const blocked = ['_BLK'];
const block = ['_BLK(R)'];

/** The Relay, Microlok and WSP2G names of the TMS interface, with underscores for its spaces. */
export const microlok: NamingScheme = {
  signal: {
    indication: {
      stop: ['NGK', '_NGK', 'NGKR', 'NGPR'],
      clear: ['RGK', '_RGK', 'RGKR'],
      green: ['DGK'],
      shunt: ['(S)RGK'],
      approachFree: ['ALSR', 'ALS'],
      lampOk: ['ECK', 'ECR'],
      blocked,
    },
    control: { block },
  },
  route: {
    indication: { normal: ['NLR', 'NL'], available: ['RUZK', 'RUZ'], blocked },
    control: { request: ['RSR', '_URR'], cancel: ['UNR'], block },
  },
  points: {
    indication: { normal: ['NWKR', 'NWK'], reverse: ['RWKR', 'RWK'], free: ['WZR', 'WZ'], blocked },
    control: { normal: ['(N)R', '_NR'], centre: ['(C)R', '_CZ'], reverse: ['(R)R', '_RR'], block },
  },
  track: {
    indication: { clear: ['KR', '_KR', 'K', ''], routeFree: ['USR'], commsOk: ['_COMM_OK'], blocked },
    control: { block },
  },
  axleCounter: {
    indication: {
      cleared: ['_CHK_KR'],
      awaitingSweep: ['_WCT_KR'],
      resetAvailable: ['_PREP_RESET_AVAIL_KR'],
      resetAccepted: ['_RAC_KR'],
      sweepApplied: ['_SWP_RLKR'],
      sweepNormal: ['_SWP_NLKR'],
      sweepFree: ['_SWP_ZR_KR'],
      ureAvailable: ['_UNCOND_RESET_AVAIL_KR'],
      ureEnabled: ['_URE_RLKR'],
      ureNormal: ['_URE_NLKR'],
      ureFree: ['_URE_ZR_KR'],
    },
    control: {
      resetR: ['_PREP_RESET(R)'],
      resetN: ['_PREP_RESET(N)'],
      sweepR: ['_SWP(R)'],
      sweepN: ['_SWP(N)'],
      ureR: ['_URE(R)'],
      ureN: ['_URE(N)'],
    },
  },
  health: { indication: { ok: ['_OK'] }, control: {} },
};
