import { nameIn, only, unknownWords } from '../kind';
import type { Functions, Kind } from '../kind';
import { healthNames } from './bit-names';
import { healthState } from './state';

const indications: Functions = {
  ok: {
    meaning: 'Healthy; while low, all that it covers has lost integrity',
    says: ['Healthy', 'Failed'],
    required: true,
    covering: false,
  },
  otherOk: {
    meaning: 'Its twin on the other side of a dual system is healthy',
    says: ['Twin healthy', 'Twin failed'],
    about: 'the other side',
    minimum: true,
    extra: 'twin',
  },
};

export const health: Kind<'health'> = {
  nameOf: ({ label }) => label,
  bitName: (_, named) => nameIn(healthNames, named),
  schema: healthState,
  commands: [],
  indications: () => indications,
  controls: () => ({}),
  state: ({ def, bit }) => ({ ok: bit('ok') === true, otherOk: bit('otherOk'), unknown: def.unindicated }),
  alarms: () => [
    {
      code: 'failed',
      priority: 'high',
      when: (bit) => !bit('ok'),
      message: 'has failed',
      advice: 'Nothing that it reports can be seen or controlled. Call the maintainer.',
    },
    {
      code: 'twin',
      priority: 'medium',
      after: 'transitionMs',
      when: (bit) => bit('otherOk') === false,
      message: 'has failed on the other side',
      advice: 'It has no standby. Call the maintainer.',
    },
  ],
  steadyControls: {},
  describe: ({ ok, otherOk, unknown }) =>
    only(
      ok ? 'Healthy' : 'Failed',
      otherOk === false && 'Failed on the other side',
      unknownWords(indications, unknown),
    ),
};
