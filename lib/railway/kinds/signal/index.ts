import { isFixed } from '../../../model/objects';
import type { SignalDef } from '../../../model/objects';
import { unique } from '../../../util/collections';
import { steadyBlock } from '../../steady/block';
import { blockControl, blockIndication } from '../blockable';
import { isLow, nameIn, only, unknownWords } from '../kind';
import type { Bits, Functions, FunctionSpec, Kind, States } from '../kind';
import { shuntSignalNames, signalNames } from './bit-names';
import { signalCommands } from './commands';
import { signalState } from './state';

type Aspect = States['signal']['aspect'];

export const isOff = (aspect: Aspect): boolean => ['clear', 'caution', 'proceed', 'shunt'].includes(aspect);

const approachFree: FunctionSpec = {
  meaning: 'Free of approach locking',
  says: ['Approach locking free', 'Approach locked'],
  about: 'approach locking',
  minimum: true,
};

const indications: Functions = {
  stop: { meaning: 'At stop', says: ['At stop'], required: true },
  clear: { meaning: 'Showing a proceed aspect', says: ['Cleared'], required: true },
  green: { meaning: 'That aspect is green, not yellow' },
  shunt: { meaning: 'A main signal shows its shunt aspect', says: ['Cleared for shunting'] },
  approachFree,
  lampOk: { meaning: 'Lamps proved', says: ['Lamps proved', 'Lamp failed'], about: 'lamp proving', minimum: true },
  shuntApproachFree: {
    meaning: 'Free of approach locking for its shunt routes',
    says: ['Shunt approach locking free', 'Approach locked for shunting'],
    about: 'approach locking for shunting',
  },
  filamentOk: {
    meaning: 'First filaments proved',
    says: ['Filaments proved', 'First filament failed'],
    about: 'filament proving',
    minimum: true,
    extra: 'filament',
  },
  leverReverse: {
    meaning: 'Its lever is reverse',
    says: ['Lever reverse', 'Lever normal'],
    about: 'lever',
    minimum: true,
    extra: 'lever',
  },
  keySwitch: {
    meaning: 'Its key switch is operated',
    says: ['Key switch operated', 'Key switch normal'],
    about: 'key switch',
    minimum: true,
    extra: 'keySwitch',
  },
  ...blockIndication,
};

/** An automatic signal may have emergency replacement, and a controlled one auto re-clear. */
const automatic = {
  indications: {
    ...indications,
    approachFree: { ...approachFree, minimum: false },
    automatic: {
      meaning: 'Working automatically, not replaced',
      says: ['Working automatically', 'Replaced'],
      about: 'emergency replacement',
      minimum: true,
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
      about: 'auto re-clear',
      minimum: true,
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

function approachLocked(def: SignalDef, bit: Bits): boolean | null {
  if (bit('approachFree') === false || bit('shuntApproachFree') === false) return true;
  // Only a signal that routes start from has approach locking.
  if (isFixed(def) || def.type === 'automatic') return false;
  return bit('approachFree') === undefined || def.unindicated?.includes('shuntApproachFree') ? null : false;
}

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
  nameOf: (def) => `${isFixed(def) ? def.type : 'signal'} ${def.id}`,
  bitName: (def, named) =>
    (def.type === 'shunt' ? nameIn(shuntSignalNames, named) : undefined) ?? nameIn(signalNames, named),
  schema: signalState,
  commands: signalCommands,
  restrictions: ({ replaced, reclearing, fleeting }) =>
    only(replaced && 'replaced to stop', reclearing && 'on auto re-clear', fleeting && `fleeting route ${fleeting}`),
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
      approachLocked: approachLocked(def, bit),
      lampFailed: isFixed(def) ? false : (isLow(bit('lampOk')) ?? null),
      unknown: def.unindicated,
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
  steadyControls: { block: steadyBlock() },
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
      unknownWords(
        { ...automatic.indications, ...controlled.indications },
        unique([
          ...only(
            state.approachLocked === null && !state.unknown?.includes('shuntApproachFree') && 'approachFree',
            state.lampFailed === null && 'lampOk',
          ),
          ...(state.unknown ?? []),
        ]),
      ),
    ),
};
