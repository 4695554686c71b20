/** The health of the interlockings themselves, and of their networks. */
import { healthy, minimum, pulse, shows, well } from './type';
import type { EquipmentType } from './type';

const eitherProcessor = (name: string): string => `<id>{WT_,_IXL,_OC}${name}`;

const portLinks = Object.fromEntries(
  [1, 2].flatMap((processor) =>
    [1, 2, 3, 4].map((port) => [
      `mp${processor}Port${port}`,
      healthy(`MP${processor} link ${port}`, { microlok: `[<id>_]MP${processor}_PORT${port}LINK_OK` }),
    ]),
  ),
);

export const computers = {
  device: {
    noun: 'equipment',
    atRest: 'Healthy',
    indications: {
      ok: well('Healthy', 'Failed', { microlok: '<id>_OK', westrace: '<id>_OK' }, { ...minimum, alarm: 'medium' }),
    },
  },
  heartbeat: {
    noun: 'heartbeat',
    atRest: 'Beating',
    perSide: true,
    indications: { beat: shows('High', 'Low', { microlok: '<id>DUP_FR' }, minimum) },
  },
  commsLink: {
    noun: 'communications link',
    atRest: 'Working',
    indications: {
      ok: well(
        'Working',
        'Failed',
        { microlok: '<id>_COMMS_OK | <id>OK | [<id>_]Comms_System_OK | COMMS_OK', principles: '<id>' },
        { ...minimum, alarm: 'medium', covering: true },
      ),
    },
  },
  opticalModems: {
    noun: 'optical modems',
    atRest: 'Healthy',
    indications: {
      a1: healthy('Link A modem 1', { microlok: '<id>LINK_A_FOMS_M1OK' }, minimum),
      b1: healthy('Link B modem 1', { microlok: '<id>LINK_B_FOMS_M1OK' }, minimum),
      a3: healthy('Link A modem 3', { microlok: '<id>LINK_A_FOMS_M3OK' }, minimum),
      b3: healthy('Link B modem 3', { microlok: '<id>LINK_B_FOMS_M3OK' }, minimum),
    },
  },
  network: {
    noun: 'network',
    atRest: 'Healthy',
    indications: {
      switchA: healthy('RS900 switch A', { microlok: '[<id>_]RS900_AOK', westrace: '<id>RS900_AOK' }),
      switchB: healthy('RS900 switch B', { microlok: '[<id>_]RS900_BOK', westrace: '<id>RS900_BOK' }),
      routerA: healthy('RX1500 router A', { westrace: '<id>RX1500_AOK' }),
      routerB: healthy('RX1500 router B', { westrace: '<id>RX1500_BOK' }),
      rs400: healthy('RS400', { microlok: '<id>_RS400_OK', westrace: '<id>_RS400_OK' }),
      rs416: healthy('RS416', { microlok: '<id>_DIAG_RS416_OK', westrace: '<id>_DIAG_RS416_OK' }, { alarm: 'low' }),
      loggerLink: healthy('Link to the event logger', { westrace: '<id>EVENT_LOGGER_LINK_OK' }, { alarm: 'low' }),
    },
  },
  microlok: {
    noun: 'Microlok',
    atRest: 'Healthy',
    perSide: true,
    indications: {
      thisSideOk: healthy('This side', { microlok: '[<id>_]THIS_SIDE_OK' }, { unfit: 'own' }),
      otherSideOk: healthy('The other side', { microlok: '[<id>_]OTHER_SIDE_OK' }),
      dualLinkOk: healthy('Dual link', { microlok: '[<id>_]DUAL_LINK_OK' }),
      dualLink1: healthy('MP1 dual link', { microlok: '[<id>_]MP1_DUAL_LINK_OK' }, minimum),
      dualLink2: healthy('MP2 dual link', { microlok: '[<id>_]MP2_DUAL_LINK_OK' }, minimum),
      ...portLinks,
      noWarning: well(
        'No warning',
        'Warning',
        { microlok: '[<id>_]MLK_WARNING' },
        { ...minimum, alarm: 'medium', assumed: true },
      ),
      cps: healthy('Conditional power supply', { principles: '[<id>]CPS' }, { alarm: 'high' }),
    },
  },
  mastership: {
    noun: 'mastership',
    atRest: 'Not on line',
    perSide: true,
    indications: {
      masterOnLine: shows('Master on line', 'Master not on line', { microlok: '[<id>_]A_MASTER_ONLINEK' }, minimum),
      ready: shows('Ready', 'Not ready', { microlok: '[<id>_]A_ON_STANDBYK' }, minimum),
      onLine: shows('On line', 'Not on line', { microlok: '[<id>_]A_ONLINE' }, minimum),
      onStandby: shows('On standby', 'Not on standby', { microlok: '[<id>_]{A_ONSTANDBY,THIS_MLK_OK_OUT}' }, minimum),
    },
    controls: {
      goMaster: { meaning: 'This side is master', drive: 'master', names: { microlok: '[<id>_]CTR_SYS_MASTER' } },
    },
  },
  diversityLink: {
    noun: 'diversity link',
    atRest: 'Not in use',
    indications: {
      inUse: shows('In use', 'Not in use', { microlok: '{_,}DIV_<id>' }, { ...minimum, alarm: 'medium' }),
    },
  },
  wsp2g: {
    noun: 'WSP2G',
    atRest: 'Healthy',
    perSide: true,
    indications: {
      normalOnLine: well(
        'Normal processor on line',
        'Normal processor off line',
        { microlok: '[<id>_]ART_1_ONLINE' },
        minimum,
      ),
      normalHealthy: healthy('Normal processor', { microlok: '[<id>_]ART_1_HEALTHY' }, { ...minimum, unfit: 'A' }),
      reserveOnLine: shows(
        'Reserve processor on line',
        'Reserve processor off line',
        { microlok: '[<id>_]ART_2_ONLINE' },
        minimum,
      ),
      reserveHealthy: healthy('Reserve processor', { microlok: '[<id>_]ART_2_HEALTHY' }, { ...minimum, unfit: 'B' }),
      normalOk: healthy('Normal side', { microlok: '[<id>_]NORMAL_OK' }, { ...minimum, unfit: 'A' }),
      reserveOk: healthy('Reserve side', { microlok: '[<id>_]RESERVE_OK' }, { ...minimum, unfit: 'B' }),
      panelLinkOk: healthy(
        'Link to the maintenance panel',
        { microlok: '[<id>_]MP_LINK_OK' },
        { ...minimum, alarm: 'low' },
      ),
    },
  },
  westrace: {
    noun: 'Westrace',
    atRest: 'Healthy, primary processor active',
    perSide: true,
    coversAll: true,
    indications: {
      ok: healthy('Interlocking', { westrace: '<id>_IXL_WT_OK' }, { alarm: 'high', covering: true }),
      noWarning: well('No warning', 'Warning', { westrace: '<id>_IXL_WT_WARN' }, { alarm: 'medium' }),
      primaryActive: well(
        'Primary processor active',
        'Primary processor not active',
        {
          westrace: eitherProcessor('PMPRI_ACTIVE'),
        },
        { principal: true },
      ),
      secondaryActive: shows('Secondary processor active', 'Secondary processor not active', {
        westrace: eitherProcessor('PMSEC_ACTIVE'),
      }),
    },
    controls: {
      changeover: pulse(
        'Change to the other processor',
        { westrace: '<id>WT_PM_COREQ' },
        'primaryActive',
        'secondaryActive',
      ),
    },
    exclusive: [['primaryActive', 'secondaryActive']],
  },
  objectController: {
    noun: 'object controller',
    atRest: 'Healthy',
    indications: {
      ok: well(
        'Healthy',
        'Failed',
        { microlok: 'OC_<id>_OK', westrace: '<id>WOC_OK' },
        { alarm: 'high', covering: true },
      ),
      noWarning: well('No warning', 'Warning', { westrace: '<id>WOC_WARN' }, { alarm: 'medium' }),
    },
  },
  westraceModule: {
    noun: 'Westrace module',
    atRest: 'Healthy',
    indications: {
      masterOk: healthy('Master module', { westrace: '<id>HLTHY(M)' }),
      standbyOk: healthy('Standby module', { westrace: '<id>HLTHY(S)' }),
    },
  },
  ssiStatus: {
    noun: 'interlocking',
    atRest: 'Working',
    coversAll: true,
    perSide: true,
    indications: {
      critical: shows(
        'Critical fault',
        'No critical fault',
        { ssi: '<id>Status.newcrit or <id>Status.ackcrit or <id>Status.timeout' },
        { ...minimum, alarm: 'high', covering: true },
      ),
      nonCritical: shows(
        'Non-critical fault',
        'No non-critical fault',
        { ssi: '<id>Status.newncrit or <id>Status.ackncrit' },
        { ...minimum, alarm: 'medium' },
      ),
      disabled: shows(
        'Disabled',
        'Not disabled',
        { ssi: '<id>Status.disabled' },
        { ...minimum, alarm: 'high', covering: true },
      ),
    },
  },
} satisfies Record<string, EquipmentType>;
