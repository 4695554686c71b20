import { describe, expect, test } from 'vitest';
import { rigFor } from '../../testing/rig';
import { grownSite } from '../../testing/starter';

const ONE = 'controlsTo: master';

describe.each([
  ['Microlok', grownSite('microlok', { link: [ONE] })],
  ['WSP2G', grownSite('wsp2g', { link: [ONE] })],
  [
    'Kingfisher',
    grownSite({ system: 'kingfisher', protocol: 'modbus-tcp' }, { link: [ONE, 'standby: { tcp: 127.0.0.1:10002 }'] }),
  ],
])('with controls to the master alone, the standby of a %s', (_, site) => {
  const held = (rig, side) => new Map(rig.simulation.station('main', 1, side).latched);

  test('is sent nothing while it has never been master, even after a restart', async () => {
    const rig = await rigFor(site);
    await rig.give('points.reverse', '102');
    rig.crash();
    await rig.start();
    await rig.clock.run(8000);
    expect([held(rig, 'A').size > 0, held(rig, 'B').size]).toEqual([true, 0]);
  });

  test.each([false, true])(
    'follows the steady levels once it holds some, with no pulse (restart: %s)',
    async (restart) => {
      const rig = await rigFor(site);
      await rig.give('points.reverse', '102');
      await rig.give('mastership.b', 'main-MASTER');
      await rig.clock.run(7000);
      if (restart) rig.crash();
      if (restart) await rig.start();
      await rig.give('points.normal', '102');
      await rig.clock.run(500);
      const resting = held(rig, 'B');
      expect(held(rig, 'A')).toEqual(resting);
      await rig.give('route.set', '1-3');
      expect(held(rig, 'B')).not.toEqual(resting);
      expect(held(rig, 'A')).toEqual(resting);
    },
  );
});
