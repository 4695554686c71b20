/** Signalling equipment and functions, other than signals, points, tracks and routes. */
import { contact, minimum, pulse, shows, well } from './type';
import type { EquipmentType } from './type';

const release = (noun: string): EquipmentType => ({
  noun,
  symbol: 'frame',
  atRest: 'Normal and locked',
  advice: 'Treat its points as not secured, and call the maintainer.',
  indications: {
    detected: well(
      'Detected normal',
      'Not detected normal',
      { microlok: '<id>NKR | <id>NWKR | <id>NR', ssi: 'L<id>NKR', westrace: '<id>NKR' },
      minimum,
    ),
    locked: well(
      'Locked normal',
      'Not locked',
      { microlok: '<id>NLR', ssi: 'L<id>NLR', westrace: '<id>NLR', principles: '<id>NLK' },
      minimum,
    ),
    released: shows('Released', 'Not released', { microlok: '<id>RLR', ssi: 'L<id>RLR', westrace: '<id>RLR' }, minimum),
    reverse: shows('Detected reverse', 'Not detected reverse', { principles: '<id>RLK' }),
    free: well('Free to be released', 'Not free to be released', { principles: '<id>WZK' }, minimum),
  },
  controls: {
    lock: {
      meaning: 'Withdraw the release',
      drive: 'steady',
      confirmedBy: ['locked'],
      names: { microlok: '<id>(N)R', westrace: '<id>GFCAN-IP | <id>_N' },
    },
    release: {
      meaning: 'Give the release',
      drive: 'steady',
      confirmedBy: ['locked'],
      names: { microlok: '<id>(R)R', westrace: '<id>GFREL-IP | <id>_R' },
    },
  },
  exclusive: [
    ['locked', 'released'],
    ['locked', 'reverse'],
  ],
  faults: {
    undetected: {
      says: 'Locked, but not detected normal',
      when: ({ locked, detected }) => locked === true && detected === false,
    },
  },
});

export const lineside = {
  groundFrame: release('ground frame'),
  releasingSwitch: release('releasing switch'),
  xyzSwitch: release('XYZ switch'),
  switchlock: release('switchlock'),
  levelCrossing: {
    noun: 'level crossing',
    symbol: 'crossing',
    atRest: 'Open to the road',
    advice: 'Its warnings may not work. Warn drivers and call the maintainer.',
    indications: {
      noWarning: contact(
        'No warning',
        'Not charging',
        'medium',
        { microlok: '<id>_NO_CHARGE', ssi: 'L<id>CHARGE', westrace: '<id>WARN' },
        minimum,
      ),
      ok: contact(
        'No alarm',
        'Battery low, or failed',
        'high',
        { microlok: '<id>_LOW_BATTERY', ssi: 'L<id>BATTERY', westrace: '<id>FAIL' },
        minimum,
      ),
      normal: well('Crossing normal', 'Operating', { microlok: '<id>XNR', westrace: '<id>XNR' }, { principal: true }),
      notCalled: well('Not called', 'Called to operate', { microlok: '<id>XR', westrace: '<id>XR' }, { assumed: true }),
    },
  },
  trainStop: {
    noun: 'train stop',
    symbol: 'trainStop',
    atRest: 'Raised',
    advice: 'Treat its position as unknown, and call the maintainer.',
    indications: {
      normal: well('Raised', 'Not raised', { microlok: '<id>VNR', ssi: 'L<id>VNR', westrace: '<id>VNR' }, minimum),
      reverse: shows('Lowered', 'Not lowered', { microlok: '<id>VRR', ssi: 'L<id>VRR', westrace: '<id>VRR' }, minimum),
    },
    exclusive: [['normal', 'reverse']],
    faults: {
      undetected: {
        says: 'Neither raised nor lowered',
        slow: true,
        when: ({ normal, reverse }) => normal === false && reverse === false,
      },
    },
  },
  direction: {
    noun: 'direction indicator',
    symbol: 'arrows',
    atRest: 'No direction set',
    advice: 'Treat the direction of the section as unknown, and call the maintainer.',
    indications: {
      up: shows(
        'Up direction set',
        'Up direction not set',
        { microlok: '<id>UDKR | <id>UDR | <id>_UYR', ssi: 'L<id>UDKR', westrace: '<id>UDKR' },
        minimum,
      ),
      down: shows(
        'Down direction set',
        'Down direction not set',
        { microlok: '<id>DDKR | <id>DDR | <id>_DYR', ssi: 'L<id>DDKR', westrace: '<id>DDKR' },
        minimum,
      ),
    },
    exclusive: [['up', 'down']],
  },
  blockSection: {
    noun: 'block section',
    symbol: 'arrows',
    atRest: 'Clear',
    indications: {
      upClear: well(
        'Up block clear',
        'Up block occupied',
        { principles: '<id>UPBK', microlok: '<id>UPBK' },
        { assumed: true, principal: true },
      ),
      downClear: well(
        'Down block clear',
        'Down block occupied',
        { principles: '<id>DNBK', microlok: '<id>DNBK' },
        { assumed: true, principal: true },
      ),
    },
  },
  directionOverride: {
    noun: 'direction override',
    symbol: { plate: 'DO' },
    atRest: 'Not overridden',
    indications: {
      timing: shows('Timer running', 'Timer not running', { microlok: '<id>_PBR' }, minimum),
      overridden: shows('Direction overridden', 'Not overridden', { microlok: '<id>_SECTION_JR' }, minimum),
    },
    controls: { set: pulse('Start the override timer', { microlok: '<id>_SECTION_PB | <id>_PB' }, 'timing') },
  },
  halfPilotStaff: {
    noun: 'half pilot staff',
    symbol: 'staff',
    atRest: 'In its lock',
    advice: 'Signals into its section will not clear. Find out who has it.',
    indications: {
      inLock: well(
        'In its lock',
        'Out of its lock',
        { microlok: '<id>_HPS', ssi: 'L<id>HPS', westrace: '<id>HPS' },
        { ...minimum, alarm: 'medium' },
      ),
    },
  },
  dualControl: {
    noun: 'dual control',
    symbol: { plate: 'DC' },
    atRest: 'Not accepted',
    indications: { accepted: shows('Accepted', 'Not accepted', { microlok: '<id>_CONTROLK' }, minimum) },
    controls: {
      accept: pulse('Accept', { microlok: '<id>_ACPT_RSR' }, 'accepted'),
      cancel: pulse('Cancel the acceptance', { microlok: '<id>_ACPT_UNR' }, 'accepted'),
    },
  },
  controlRepeater: {
    noun: 'control repeater',
    symbol: { plate: 'CR' },
    atRest: 'Not given',
    indications: { given: shows('Given by the other signaller', 'Not given', { microlok: '<id>_CONTROLK' }, minimum) },
  },
  localControl: {
    noun: 'local control',
    symbol: { plate: 'LC' },
    atRest: 'Remote',
    advice: 'The interlocking may not answer your controls. Speak to whoever is at its panel.',
    indications: {
      local: shows('Local', 'Not local', { microlok: '[<id>_]LCR' }, { ...minimum, alarm: 'medium' }),
      remote: well('Remote', 'Not remote', { microlok: '[<id>_]RCR' }, minimum),
      closing: shows('Closing', 'Not closing', { microlok: '<id>_CLOSING' }, minimum),
      overrideOff: well(
        'Override switch off',
        'Override switch not off',
        { microlok: '<id>_OVERRIDE_OFF_CONT' },
        minimum,
      ),
      overrideAuto: shows(
        'Override switch at auto',
        'Override switch not at auto',
        { microlok: '<id>_OVERRIDE_AUTO_CONT' },
        minimum,
      ),
      overrideForced: shows(
        'Override switch at forced',
        'Override switch not at forced',
        { microlok: '<id>_OVERRIDE_FORCED_CONT | <id>_OVERRIDE_FORCE_D_CONT' },
        minimum,
      ),
      overriding: shows(
        'Override in force',
        'Override not in force',
        { microlok: '[<id>_]OVERRIDE_KR' },
        { ...minimum, alarm: 'medium' },
      ),
    },
    exclusive: [['local', 'remote']],
  },
  emergencyShunt: {
    noun: 'emergency shunt',
    symbol: { plate: 'ES' },
    atRest: 'Not enabled',
    indications: { enabled: shows('Enabled', 'Not enabled', { microlok: '[<id>_]ESF_ON', ssi: 'L<id>ESF' }, minimum) },
    controls: { request: pulse('Request emergency shunt', { microlok: '[<id>_]ESF' }, 'enabled') },
  },
  nonStopping: {
    noun: 'non-stopping train function',
    symbol: { plate: 'NS' },
    atRest: 'Not enabled',
    indications: {
      enabled: shows(
        'Enabled',
        'Not enabled',
        { microlok: '[<id>_]NON_STOP_TRAIN', ssi: 'L<id>-NON-STOP-TRAIN | L-NON-STOP-TRAIN' },
        minimum,
      ),
    },
    controls: {
      enable: pulse('Enable', { microlok: '[<id>_]NON_STOP_TRAIN_(R)R' }, 'enabled'),
      disable: pulse('Disable', { microlok: '[<id>_]NON_STOP_TRAIN_(N)R' }, 'enabled'),
    },
  },
  ringCircuit: {
    noun: 'ring circuit',
    symbol: { plate: 'NX' },
    atRest: 'Free',
    coversAll: true,
    indications: {
      inUse: shows('Machine in use', 'Machine free', { microlok: '[<id>_]{MUR,MuR}' }, minimum),
      finished: shows('Machine finished', 'Machine not finished', { microlok: '[<id>_]{FUP,FnPR}' }, minimum),
    },
  },
  trackTimer: {
    noun: 'track timer',
    symbol: { plate: 'TJ' },
    atRest: 'Not expired',
    indications: {
      expired: shows(
        'Expired',
        'Not expired',
        { microlok: '<id>TJKR | <id>JKR', ssi: 'L<id>J', westrace: '<id>JRP' },
        minimum,
      ),
    },
  },
  ventilationLock: {
    noun: 'ventilation lock',
    symbol: { plate: 'VL' },
    atRest: 'Not enabled',
    indications: { enabled: shows('Enabled', 'Not enabled', { microlok: '[<id>_]VCKR' }) },
  },
} satisfies Record<string, EquipmentType>;
