import { isFixed } from '../../site/model';
import type { States } from '../../wire/states';
import { blockControl, blockHold, blockIndication } from './blockable';
import { only } from './kind';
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
  ...blockIndication,
};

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
  indications: (def) => (isFixed(def) ? {} : indications),
  controls: (def) => (isFixed(def) ? {} : blockControl),
  state({ def, bit, alarmed }) {
    const aspect = (): Aspect => {
      if (isFixed(def)) return 'fixed';
      if (impossible(bit)) return alarmed('invalid') ? 'invalid' : 'changing';
      if (bit('stop')) return 'stop';
      if (def.type === 'shunt' || bit('shunt')) return 'shunt';
      return bit('green') === undefined ? 'clear' : bit('green') ? 'proceed' : 'caution';
    };
    return { aspect: aspect(), approachLocked: bit('approachFree') === false, lampFailed: bit('lampOk') === false };
  },
  alarms: [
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
  ],
  holds: { block: blockHold() },
  describe: ({ aspect, approachLocked, lampFailed }) =>
    only(words[aspect], approachLocked && 'Approach locked', lampFailed && 'Lamp failed'),
};
