import { isFixed } from '../../site/model';
import type { States } from '../../wire/states';
import { blockControl, blockIndication } from './blockable';
import { blockHold } from './holds/block';
import { isLow, only } from './kind';
import type { Bits, Functions, Kind } from './kind';

type Aspect = States['signal']['aspect'];

export const isOff = (aspect: Aspect): boolean => ['clear', 'caution', 'proceed', 'shunt'].includes(aspect);

const indications: Functions = {
  stop: { meaning: 'At stop', says: ['At stop'], required: true },
  clear: { meaning: 'Showing a proceed aspect', says: ['Cleared'], required: true },
  green: { meaning: 'That aspect is green, not yellow' },
  shunt: { meaning: 'A main signal shows its shunt aspect', says: ['Cleared for shunting'] },
  approachFree: { meaning: 'Free of approach locking', says: ['Approach locking free', 'Approach locked'] },
  lampOk: { meaning: 'Lamps proved', says: ['Lamps proved', 'Lamp failed'] },
  shuntApproachFree: {
    meaning: 'Free of approach locking for its shunt routes',
    says: ['Shunt approach locking free', 'Approach locked for shunting'],
  },
  filamentOk: {
    meaning: 'First filaments proved',
    says: ['Filaments proved', 'First filament failed'],
    extra: 'filament',
  },
  leverReverse: { meaning: 'Its lever is reverse', says: ['Lever reverse', 'Lever normal'], extra: 'lever' },
  keySwitch: {
    meaning: 'Its key switch is operated',
    says: ['Key switch operated', 'Key switch normal'],
    extra: 'keySwitch',
  },
  ...blockIndication,
};

/** An automatic signal may have emergency replacement, and a controlled one auto re-clear. */
const automatic = {
  indications: {
    ...indications,
    automatic: {
      meaning: 'Working automatically, not replaced',
      says: ['Working automatically', 'Replaced'],
      group: 'replacement',
      extra: 'replacement',
    },
  },
  controls: {
    restore: {
      meaning: 'Restore it to automatic working',
      group: 'replacement',
      drive: 'pulsed-on',
      extra: 'replacement',
    },
    replace: { meaning: 'Replace it to stop', group: 'replacement', drive: 'pulsed-on', extra: 'replacement' },
    ...blockControl,
  },
} satisfies Record<string, Functions>;

const controlled = {
  indications: {
    ...indications,
    reclearing: {
      meaning: 'On auto re-clear',
      says: ['Auto re-clear on', 'Auto re-clear off'],
      group: 'auto re-clear',
      extra: 'reclear',
    },
  },
  controls: {
    reclearOn: { meaning: 'Enable auto re-clear', group: 'auto re-clear', drive: 'pulsed-on', extra: 'reclear' },
    reclearOff: { meaning: 'Disable auto re-clear', group: 'auto re-clear', drive: 'pulsed-on', extra: 'reclear' },
    ...blockControl,
  },
} satisfies Record<string, Functions>;

/** Some interlockings raise the clear bit with the shunt aspect, and some do not. */
const impossible = (bit: Bits): boolean => bit('stop') === (bit('clear') === true || bit('shunt') === true);

const words: Record<Aspect, string> = {
  stop: 'At stop',
  clear: 'Clear',
  caution: 'Clear, yellow',
  proceed: 'Clear, green',
  shunt: 'Clear for shunting',
  changing: 'Changing aspect',
  invalid: 'Invalid indication: aspect unknown',
  fixed: 'End of a route',
};

export const signal: Kind<'signal'> = {
  indications: (def) => (isFixed(def) ? {} : (def.type === 'automatic' ? automatic : controlled).indications),
  controls: (def) => (isFixed(def) ? {} : (def.type === 'automatic' ? automatic : controlled).controls),
  state({ def, bit, alarmed, automated }) {
    const aspect = (): Aspect => {
      if (isFixed(def)) return 'fixed';
      if (impossible(bit)) return alarmed('invalid') ? 'invalid' : 'changing';
      if (bit('stop')) return 'stop';
      if (def.type === 'shunt' || bit('shunt')) return 'shunt';
      return bit('green') === undefined ? 'clear' : bit('green') ? 'proceed' : 'caution';
    };
    return {
      aspect: aspect(),
      approachLocked: bit('approachFree') === false || bit('shuntApproachFree') === false,
      lampFailed: bit('lampOk') === false,
      filamentFailed: isLow(bit('filamentOk')),
      replaced: isLow(bit('automatic')),
      reclearing: bit('reclearing'),
      leverReverse: bit('leverReverse'),
      keySwitchOperated: bit('keySwitch'),
      fleeting: automated?.route,
    };
  },
  alarms: () => [
    {
      code: 'invalid',
      priority: 'high',
      after: 'transitionMs',
      when: impossible,
      message: 'is not indicated as either at stop or clear',
      advice: 'Treat its aspect as unknown and call the maintainer.',
    },
    {
      code: 'lamp',
      priority: 'medium',
      after: 'transitionMs',
      when: (bit) => bit('lampOk') === false,
      message: 'has a lamp failure',
      advice: 'It may be dark. Warn drivers and call the maintainer.',
    },
    {
      code: 'filament',
      priority: 'low',
      after: 'transitionMs',
      when: (bit) => bit('filamentOk') === false,
      message: 'has a first filament failure',
      advice: 'It is lit by its second filament. Tell the maintainer.',
    },
  ],
  holds: { block: blockHold() },
  describe: (state) =>
    only(
      words[state.aspect],
      state.replaced && 'Replaced',
      state.reclearing && 'Auto re-clear on',
      state.fleeting && `Fleeting route ${state.fleeting}`,
      state.approachLocked && 'Approach locked',
      state.lampFailed && 'Lamp failed',
      state.filamentFailed && 'First filament failed',
      state.leverReverse && 'Lever reverse',
      state.keySwitchOperated && 'Key switch operated',
    ),
};
