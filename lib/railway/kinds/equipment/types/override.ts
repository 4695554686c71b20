/** Remote control override, after British Rail's SSP 50. That names no bits, so these names are ours. */
import { minimum, pulse, shows, well } from './type';
import type { Control, EquipmentType } from './type';

const position = (label: string, name: string): Control => ({
  meaning: `Switch at ${label}`,
  drive: 'steady',
  confirmedBy: ['signalsOn', 'normal', 'auto'],
  names: { microlok: `<id>_${name}(R)` },
});

export const overrides = {
  override: {
    noun: 'override',
    symbol: { plate: 'OV' },
    atRest: 'NORMAL proved',
    advice: 'Speak to whoever is on site, and call the maintainer.',
    indications: {
      signalsOn: shows('SIGNALS ON proved', 'SIGNALS ON not proved', { microlok: '<id>_SIGS_ON_KR' }, minimum),
      normal: well('NORMAL proved', 'NORMAL not proved', { microlok: '<id>_NORMAL_KR' }, minimum),
      auto: shows('AUTO proved', 'AUTO not proved', { microlok: '<id>_AUTO_KR' }, minimum),
      routesLocked: shows(
        'Through routes locked and detected',
        'Through routes not locked',
        {
          microlok: '<id>_LOCKED_KR',
        },
        { quiet: true },
      ),
      local: shows('Local switch operated', 'Local switch normal', { microlok: '<id>_LOCAL_KR' }, { alarm: 'medium' }),
      controlOk: well('Remote controls received', 'Remote controls not received', { microlok: '<id>_CONTROL_KR' }),
    },
    controls: {
      signalsOn: position('SIGNALS ON', 'SIGS_ON'),
      normal: position('NORMAL', 'NORMAL'),
      auto: position('AUTO', 'AUTO'),
    },
    exclusive: [
      ['signalsOn', 'normal'],
      ['signalsOn', 'auto'],
      ['normal', 'auto'],
    ],
    faults: {
      unproved: {
        says: 'No position is proved',
        when: ({ signalsOn, normal, auto }) => signalsOn === false && normal === false && auto === false,
      },
    },
  },
  alternativeRoute: {
    noun: 'alternative route',
    symbol: { plate: 'AR' },
    atRest: 'Not selected',
    indications: {
      selected: shows('Selected', 'Not selected', { microlok: '<id>_SEL_KR' }, minimum),
      set: shows('Routes set, locked and detected', 'Routes not set', { microlok: '<id>_SET_KR' }, minimum),
    },
    controls: {
      select: pulse('Push: select its routes', { microlok: '<id>_PUSH' }, 'selected', 'set'),
      cancel: pulse('Pull: cancel its routes', { microlok: '<id>_PULL' }, 'selected'),
    },
  },
} satisfies Record<string, EquipmentType>;
