/** Power and air. */
import { contact, healthy, minimum, shows, well } from './type';
import type { EquipmentType } from './type';

const VOLTS = '{_120V,_415V,}';

export const supplies = {
  acSupply: {
    noun: 'AC supply',
    atRest: 'Healthy',
    indications: {
      normal: well(
        'Normal supply available',
        'Normal supply lost',
        { microlok: '<id>_NORM', ssi: 'L<id>NORM', westrace: `<id>${VOLTS}NORMAL_AVAIL` },
        { ...minimum, alarm: 'medium' },
      ),
      emergency: well(
        'Emergency supply available',
        'Emergency supply lost',
        { microlok: '<id>_EMERG', ssi: 'L<id>EMERG', westrace: `<id>${VOLTS}EMERG_AVAIL` },
        { ...minimum, alarm: 'medium' },
      ),
      load: well(
        'Load supplied',
        'Load not supplied',
        { microlok: '<id>_PSR', ssi: 'L<id>PSR', westrace: '<id>_FAIL_PSK' },
        { ...minimum, alarm: 'high' },
      ),
      normalInUse: well(
        'Normal supply in use',
        'Normal supply not in use',
        { principles: '[<id>]NPOK' },
        { alarm: 'medium' },
      ),
      standbyInUse: shows('Standby supply in use', 'Standby supply not in use', { principles: '[<id>]SPOK' }),
    },
  },
  lom: {
    noun: 'LOM supply',
    atRest: 'Healthy',
    indications: { ok: healthy('Supply', { westrace: '<id>_LOM_FAIL_PSK' }, { assumed: true }) },
  },
  transferSwitch: {
    noun: 'transfer switch',
    atRest: 'Healthy, on auto',
    indications: {
      auto: well(
        'Auto selected',
        'Not on auto',
        { microlok: '[<id>_]ATS_ON_AUTO', westrace: '<id>ATS_ON_AUTO' },
        { alarm: 'low', principal: true },
      ),
      normal: well(
        'Normal supply on line',
        'Normal supply not on line',
        { microlok: '[<id>_]ATS_NOR', westrace: '<id>ATS_NORMAL' },
        { alarm: 'medium' },
      ),
      emergency: well(
        'Emergency supply available',
        'Emergency supply lost',
        { microlok: '[<id>_]ATS_EMERG', westrace: '<id>ATS_EMERG' },
        { alarm: 'medium' },
      ),
      essential: healthy('Essential switchboard 1 supply', {
        microlok: '[<id>_]ATS_ESS_NOR',
        westrace: '<id>ATS_ESS_NORMAL',
      }),
    },
  },
  ups: {
    noun: 'UPS',
    atRest: 'Healthy',
    indications: {
      ok: well(
        'Healthy',
        'In alarm',
        { microlok: '[<id>_]UPS_NOR', westrace: '<id>UPS_NORMAL | <id>UPS_OK | <id>A-UPSALMK' },
        { alarm: 'medium' },
      ),
      bypass: shows(
        'On bypass',
        'Not on bypass',
        { microlok: '[<id>_]UPS_BYPASS', westrace: '<id>UPS_BYPASS | <id>A-UPSBYPASSK' },
        { alarm: 'low' },
      ),
      onBattery: shows(
        'Load on battery',
        'Load not on battery',
        { microlok: '[<id>_]UPS_BATT', westrace: '<id>UPS_BATT' },
        { alarm: 'medium' },
      ),
      on: well('On', 'Off', { microlok: '[<id>_]UPS_ON', westrace: '<id>UPS_ON' }, { alarm: 'medium' }),
    },
  },
  eco: {
    noun: 'emergency changeover',
    atRest: 'Healthy',
    indications: {
      normal: well(
        'Supply on line',
        'Supply not on line',
        { microlok: '[<id>_]EC01_NOR', westrace: '<id>ECO_NORMAL' },
        { alarm: 'medium' },
      ),
      bypass: well(
        'Bypass supply available',
        'Bypass supply lost',
        { microlok: '[<id>_]EC01_BYPASS', westrace: '<id>ECO_BYPASS' },
        { alarm: 'low' },
      ),
      essential: healthy('Essential switchboard 2 supply', {
        microlok: '[<id>_]EC01_ESS_NOR',
        westrace: '<id>ECO_ESS_NORMAL',
      }),
    },
  },
  dcSupply: {
    noun: 'DC supply',
    atRest: 'Healthy',
    indications: {
      noWarning: contact(
        'No warning',
        'Warning',
        'medium',
        { microlok: '<id>_WARN', ssi: 'L<id>WARN', westrace: '<id>{_12V,_24V,_50V,}WARN_PSK' },
        minimum,
      ),
      ok: contact(
        'Supply OK',
        'Supply failed',
        'high',
        { microlok: '<id>_FAIL', ssi: 'L<id>FAIL', westrace: '<id>{_12V,_24V,_50V,}FAIL_PSK' },
        minimum,
      ),
    },
  },
  battery: {
    noun: 'battery',
    atRest: 'Healthy',
    indications: {
      voltageOk: contact('Voltage OK', 'Low voltage', 'medium', { microlok: '[<id>_]BATT_LOW_VOLTAGE' }, minimum),
      controllerOk: healthy('Controller', { microlok: '[<id>_]BATT_CONTROLLER_OK' }, minimum),
      normal: well('Normal', 'Not normal', { westrace: '<id>BATT_NORMAL' }, { alarm: 'medium' }),
      chargerOk: healthy('Charger', { principles: '[<id>]CHARGERK' }),
    },
  },
  earthLeakage: {
    noun: 'earth leakage detector',
    atRest: 'No leakage',
    indications: {
      ok: contact('No leakage', 'Earth leakage', 'medium', {
        microlok: '<id>_ELD',
        ssi: 'L<id>ELD',
        westrace: '<id>{_12V,_24V,_50V,_120V,_415V,}_ELD',
      }),
    },
  },
  air: {
    noun: 'air system',
    atRest: 'Healthy',
    advice: 'Points and train stops that it works may fail. Call the maintainer.',
    indications: {
      lagRunning: shows(
        'Lag compressor started',
        'Lag compressor stopped',
        { microlok: '[<id>_]AIR_LAG_KR' },
        { alarm: 'low', assumed: true },
      ),
      compressorOk: contact('Compressor OK', 'A compressor has failed', 'medium', { microlok: '[<id>_]AIR_FW_KR' }),
      dryerOk: contact('Dryer OK', 'Dryer failed', 'low', { microlok: '[<id>_]AIR_DF_KR' }),
      pressureOk: contact('Pressure not low', 'Low pressure', 'high', { microlok: '[<id>_]AIR_LP_KR' }, minimum),
      notHigh: contact('Pressure not high', 'High pressure', 'medium', { microlok: '[<id>_]AIR_HHH_KR' }),
      notVeryLow: contact('Pressure not very low', 'Very low pressure', 'high', { microlok: '[<id>_]AIR_LLL_KR' }),
      normalPower: contact('Normal power OK', 'Normal power lost', 'medium', { microlok: '[<id>_]AIR_PSN_KR' }),
      emergencyPower: contact('Emergency power OK', 'Emergency power lost', 'medium', {
        microlok: '[<id>_]AIR_PSE_KR',
      }),
      anyCompressor: contact(
        'A compressor is working',
        'Both compressors have failed',
        'high',
        { microlok: '[<id>_]AIR_F_KR' },
        minimum,
      ),
      anyPower: contact(
        'Power available',
        'Both power supplies lost',
        'high',
        { microlok: '[<id>_]AIR_PSR_KR' },
        minimum,
      ),
    },
  },
} satisfies Record<string, EquipmentType>;
