import { steadyBlock } from '../../steady/block';
import { blockControl, blockIndication } from '../blockable';
import { isLow, nameIn, only, unknownWords } from '../kind';
import type { Bits, Functions, Kind } from '../kind';
import { pointsNames } from './bit-names';
import { pointsCommands } from './commands';
import { key } from './key';
import { pointsState } from './state';

const indications: Functions = {
  normal: { meaning: 'Detected normal', says: ['Detected normal', 'Not normal'], required: true },
  reverse: { meaning: 'Detected reverse', says: ['Detected reverse', 'Not reverse'], required: true },
  free: {
    meaning: 'Free to move: not keyed, and not locked by a route or a train',
    says: ['Free', 'Locked'],
    required: true,
  },
  notIsolated: {
    meaning: 'Its maintenance isolating switch is off',
    says: ['Not isolated', 'Isolated for maintenance'],
    about: 'maintenance isolation',
    minimum: true,
    extra: 'isolation',
  },
  notBolted: { meaning: 'Not both locked and detected as called', says: ['Lock not proved', 'Lock proved'] },
  ...blockIndication,
};

const controls: Functions = {
  normal: { meaning: 'Keyed normal', group: 'key', drive: 'steady' },
  centre: { meaning: 'Key at centre', group: 'key', drive: 'steady' },
  reverse: { meaning: 'Keyed reverse', group: 'key', drive: 'steady' },
  ...blockControl,
};

const both = (bit: Bits): boolean => bit('normal') === true && bit('reverse') === true;

export const points: Kind<'points'> = {
  nameOf: ({ id }) => `${id} points`,
  bitName: (_, named) => nameIn(pointsNames, named),
  schema: pointsState,
  commands: pointsCommands,
  restrictions: ({ keyed, locked }) =>
    only(
      (keyed === 'normal' || keyed === 'reverse') && `keyed ${keyed}`,
      keyed === 'unknown' && locked && 'perhaps keyed',
    ),
  indications: () => indications,
  controls: () => controls,
  state({ def, bit, alarmed, positionOf }) {
    const detected = bit('normal') ? 'normal' : bit('reverse') ? 'reverse' : 'undetected';
    const keyed = def.feed ? undefined : def.controls.includes('centre') ? positionOf('key') : 'centre';
    return {
      lie: !both(bit) ? detected : alarmed('invalid') ? 'invalid' : 'undetected',
      locked: isLow(bit('free')) ?? null,
      keyed: keyed === 'normal' || keyed === 'centre' || keyed === 'reverse' ? keyed : 'unknown',
      unknown: def.unindicated,
      isolated: isLow(bit('notIsolated')),
      lockProved: isLow(bit('notBolted')),
    };
  },
  alarms: () => [
    {
      code: 'invalid',
      priority: 'high',
      after: 'transitionMs',
      when: both,
      message: 'are indicated both normal and reverse',
      advice: 'Treat their lie as unknown and call the maintainer.',
    },
    {
      code: 'undetected',
      priority: 'high',
      after: 'pointsMs',
      when: (bit) => !bit('normal') && !bit('reverse'),
      message: 'are not detected',
      advice: 'Let no train over them until they are detected or secured.',
    },
    {
      code: 'isolated',
      priority: 'low',
      when: (bit) => bit('notIsolated') === false,
      message: 'are isolated for maintenance',
      advice: 'They will not move until the maintainer restores them.',
    },
  ],
  steadyControls: { key, block: steadyBlock() },
  describe: ({ lie, locked, keyed, isolated, lockProved, unknown }) =>
    only(
      lie === 'invalid'
        ? 'Invalid indication: both normal and reverse'
        : lie === 'undetected'
          ? 'Not detected'
          : `Detected ${lie}`,
      keyed === 'unknown' ? locked !== null && 'Key position not yet known' : keyed !== 'centre' && `Keyed ${keyed}`,
      isolated && 'Isolated for maintenance',
      lockProved && 'Lock proved',
      unknownWords(indications, unknown),
      locked === null ? 'Locking not indicated' : locked ? 'Locked' : 'Free',
    ),
};
