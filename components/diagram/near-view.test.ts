import { expect, test } from 'vitest';
import { boxAround, overlaps } from '../../lib/model/geometry';
import { loadSite } from '../../lib/site/read/folder';
import { rigFor } from '../../lib/testing/rig';
import { DEMO } from '../../lib/testing/sites';
import { range } from '../../lib/util/collections';
import { Drawn } from './drawn';
import { contains, NearView, reachOf } from './near-view';
import { symbolOf } from './symbols';

import '../features';

test('wherever the view goes, all that could be drawn in it is near, and most of the site is not', async () => {
  const site = loadSite(DEMO);
  const { railway } = (await rigFor(site)).control;
  const busy = {
    network: railway.network,
    centre: railway.centre,
    view: (id) => ({ ...railway.view(id), pending: ['any'], blocks: [{ vital: false }] }),
  };
  const drawn = site.objects.flatMap((def) => {
    const it = new Drawn();
    it.show(symbolOf(def, busy));
    return it.box ? { def, box: it.box } : [];
  });
  expect(
    drawn.filter(({ def, box }) => !contains(reachOf(def, railway.network), box)).map(({ def }) => def.id),
  ).toEqual([]);

  const near = new NearView(railway.network, 0);
  const changes = range(0, 300).filter((step) => {
    const visible = boxAround([{ x: step * 12, y: (step % 7) * 5 }], 120);
    const changed = near.follow(visible);
    expect(drawn.filter(({ def, box }) => overlaps(box, visible) && !near.defs.includes(def))).toEqual([]);
    expect(near.defs.length).toBeLessThan(site.objects.length / 2);
    return changed;
  });
  expect(changes.length).toBeLessThan(100);
});
