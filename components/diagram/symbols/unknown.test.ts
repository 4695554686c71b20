import { expect, test } from 'vitest';
import { Network } from '../../../lib/model/network';
import { emptyCentre } from '../../../lib/railway/centre';
import { siteOf } from '../../../lib/testing/loaded';
import { loopFiles } from '../../../lib/testing/sites';
import { symbolOf } from '.';

test('a signal whose lamps are not indicated does not look like one whose lamps are proved', () => {
  const network = new Network(siteOf(loopFiles()));
  const drawn = (lamps) => {
    const state = { aspect: 'stop', approachLocked: false, ...lamps };
    const signal = { id: '1', kind: 'signal', integrity: 'ok', state, blocks: [], pending: [] };
    return symbolOf(network.find('1'), {
      network,
      centre: emptyCentre,
      view: (id) => (id === '1' ? signal : undefined),
    });
  };
  expect(drawn({ lampFailed: null, unknown: ['lampOk'] })).toEqual([
    ...drawn({ lampFailed: false }),
    expect.objectContaining({ colour: 'dimText' }),
  ]);
});
