import { describe, expect, test } from 'vitest';
import { Desk } from '../../client/desk';
import { Store } from '../../client/store';
import { Network } from '../../model/network';
import { loadSite } from '../../site/read/folder';
import { hasData } from '../../testing/data';
import { importedSite } from '../../testing/loaded';
import { ManualClock } from '../../testing/manual-clock';
import { panelFor } from '../../testing/panel';
import { rigFor, signaller } from '../../testing/rig';
import { DEMO, LAYOUTS } from '../../testing/sites';
import { chainRefusal, chainsFrom } from './long-routes';

import '../../../components/features';

const pairsIn = (network) =>
  network.all('route').flatMap((first) => network.routesFrom(first.exit).map((second) => [first, second]));
const idsOf = (chain) => chain.map(({ id }) => id);

describe.skipIf(!hasData)('every chain of two adjoining routes', () => {
  test.each(['liverpool', 'drain', 'oldDrain'])(
    'in %s is offered, passes the checks, and is set by the interlocking',
    async (name) => {
      const site = await importedSite(LAYOUTS[name]);
      const { railway } = (await rigFor(site)).control;
      const panel = panelFor(site);
      const { interlocking } = panel.simulation;
      const pairs = pairsIn(railway.network);
      expect(pairs.length).toBeGreaterThan(10);
      const offered = new Map();
      const desk = new Desk(new Store(railway.site), {}, signaller, new ManualClock());
      for (const pair of pairs) {
        const [first, second] = pair;
        if (!offered.has(first.entrance)) offered.set(first.entrance, chainsFrom(first.entrance, railway.network));
        expect(offered.get(first.entrance).get(second.exit).map(idsOf)).toContainEqual(idsOf(pair));
        desk.type(`${first.entrance} ${first.exit} ${second.exit}`);
        expect(desk.step.chains.map(idsOf)).toContainEqual(idsOf(pair));
        expect(chainRefusal(pair, railway, signaller)).toBeUndefined();
        for (const route of [second, first]) interlocking.request(route);
        expect(
          pair.map((route) => interlocking.isSet(route)),
          idsOf(pair).join(),
        ).toEqual([true, true]);
        interlocking.reset();
      }
    },
  );

  test('in the Waterloo & City line is set through the server', async () => {
    const rig = await rigFor(await importedSite(LAYOUTS.drain));
    for (const pair of pairsIn(rig.control.railway.network)) {
      const routes = idsOf(pair);
      expect(await rig.give('route.setLong', pair[0].entrance, { routes })).toBe(
        `confirmed: Long route set: ${routes.join(', ')}`,
      );
      rig.simulation.interlocking.reset();
      await rig.clock.run(1100);
    }
  });
});

test('where there are several paths, the one with main routes and fewest points reversed comes first', () => {
  const chains = chainsFrom('1', new Network(loadSite(DEMO)));
  expect(idsOf(chains.get('11')[0])).toEqual(['1-5', '5-11']);
  expect(chains.get('11').map(idsOf)).toContainEqual(['1-3', '3-11']);
  expect(idsOf(chains.get('EAST')[0])).toEqual(['1-5', '5-11', '11-A13', '21-25', '25-EAST']);
});
