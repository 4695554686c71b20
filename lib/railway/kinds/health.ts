import type { Functions, Kind } from './kind';

const indications: Functions = {
  ok: {
    meaning: 'Healthy; while low, all that it covers has lost integrity',
    says: ['Healthy', 'Failed'],
    required: true,
  },
};

export const health: Kind<'health'> = {
  indications: () => indications,
  controls: () => ({}),
  state: ({ bit }) => ({ ok: bit('ok') === true }),
  alarms: [
    {
      code: 'failed',
      priority: 'high',
      when: (bit) => !bit('ok'),
      message: 'has failed',
      advice: 'Nothing that it reports can be seen or controlled. Call the maintainer.',
    },
  ],
  holds: {},
  describe: ({ ok }) => [ok ? 'Healthy' : 'Failed'],
};
