/** Things that watch the line and its buildings. */
import { contact, healthy, minimum, pulse, shows, well } from './type';
import type { EquipmentType } from './type';

export const detectors = {
  slip: {
    noun: 'slip detector',
    symbol: { plate: 'SL' },
    atRest: 'No slip',
    advice: 'Keep trains out of the section until it has been inspected.',
    indications: {
      normal: well(
        'No slip',
        'Slip detected',
        { microlok: '[<id>_]SLIP_NR', ssi: 'L<id>SLIPNR', westrace: '<id>NR' },
        { ...minimum, alarm: 'high', assumed: true },
      ),
      notOverridden: contact(
        'Override switch normal',
        'Overridden by the emergency switch',
        'medium',
        { microlok: '[<id>_]SLIP_ALARM_R', ssi: 'L<id>SLIPALARMR', westrace: '<id>ALARM' },
        minimum,
      ),
    },
  },
  flood: {
    noun: 'flood detector',
    symbol: { plate: 'FL' },
    atRest: 'No flood',
    advice: 'Warn drivers, and have the line inspected.',
    indications: {
      noAlarm: contact('No flood', 'Flood', 'high', { microlok: '<id>_FLOOD_ALARM' }, { principal: true }),
      noWarning: contact('No flood warning', 'Water rising', 'medium', { microlok: '<id>_FLOOD_WARNING' }),
      overridden: shows(
        'Overridden',
        'Not overridden',
        { microlok: '<id>_FLOOD_OVERRIDE' },
        { alarm: 'low', assumed: true },
      ),
    },
  },
  highLoad: {
    noun: 'high load detector',
    symbol: { plate: 'HL' },
    atRest: 'No high load',
    advice: 'Unless you are testing it, stop the train that has passed it and have its load examined.',
    indications: {
      noAlarm: contact('No high load', 'High load detected', 'high', { microlok: '<id>_ALARM' }, minimum),
    },
    controls: {
      test: pulse('Test the detector', { microlok: '<id>_TEST' }, 'noAlarm'),
      cancel: pulse('Cancel its alarm', { microlok: '<id>_CANCEL' }, 'noAlarm'),
    },
  },
  fire: {
    noun: 'fire system',
    symbol: { plate: 'FI' },
    atRest: 'No fire',
    advice: 'For a fire, call the fire service. Call the maintainer.',
    indications: {
      noFire: well(
        'No fire',
        'Fire',
        {
          microlok: '<id>_FIRE_ALARM',
          ssi: 'L<id>FIREALARM',
          westrace: 'RFS<id>A-FIREALMK',
          principles: '[<id>]FIREK',
        },
        { alarm: 'high', assumed: true, principal: true },
      ),
      ok: contact('No fault', 'Fault', 'medium', { microlok: '<id>_FIRE_FAULT', ssi: 'L<id>FIREFAULT' }),
    },
  },
  security: {
    noun: 'security system',
    atRest: 'Secure',
    advice: 'Find out whether anyone is working there. Call the maintainer.',
    indications: {
      noAlarm: contact(
        'Secure',
        'Intruder alarm',
        'medium',
        { microlok: '<id>_SEC_ALARM', ssi: 'L<id>SECALARM' },
        { principal: true },
      ),
      ok: contact('No fault', 'Fault', 'low', { microlok: '<id>_SEC_FAULT', ssi: 'L<id>SECFAULT' }),
    },
  },
  trackSequence: {
    noun: 'track sequence alarm',
    symbol: { plate: 'SQ' },
    atRest: 'In sequence',
    advice: 'A train may not be showing where it is. Find every train in the area before you reset it.',
    indications: {
      alarm: shows(
        'Tracks out of sequence',
        'In sequence',
        { ssi: 'LALM(<id>) | LALM<id>', westrace: '<id>(TSA)ALMK' },
        { alarm: 'high', assumed: true },
      ),
    },
    controls: { reset: { ...pulse('Reset the alarm', { ssi: 'QSEQRESET' }, 'alarm'), shared: true } },
  },
  treadle: {
    noun: 'treadle',
    symbol: { plate: 'TR' },
    atRest: 'Healthy',
    indications: { ok: healthy('Treadle', { microlok: '<id>_TREADLE_OK' }, { ...minimum, assumed: true }) },
  },
  lampGroup: {
    noun: 'lamp group',
    atRest: 'Lamps proved',
    advice: 'A signal in the group may be dark. Warn drivers and call the maintainer.',
    indications: {
      lampOk: healthy(
        'Lamp',
        {
          microlok: '<id>ECK | <id>ECR',
          westrace: '<id>_ECK | <id>_JPECP',
          principles: '[<id>]GEALM',
        },
        { assumed: true, principal: true },
      ),
      filamentOk: healthy(
        'First filament',
        { microlok: '<id>FCKR', westrace: '<id>FCK' },
        { alarm: 'low', assumed: true },
      ),
    },
  },
  contactor: {
    noun: 'points contactor',
    atRest: 'Healthy',
    advice: 'Points that it drives may not move. Call the maintainer.',
    indications: { ok: well('Not blown out', 'Blown out', { principles: '[<id>]WCBPK' }, { alarm: 'medium' }) },
  },
} satisfies Record<string, EquipmentType>;
