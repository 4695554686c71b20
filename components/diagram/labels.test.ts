import { expect, test } from 'vitest';
import { boxAround, overlaps } from '../../lib/model/geometry';
import { Network } from '../../lib/model/network';
import { loadSite } from '../../lib/site/read/folder';
import { hasData } from '../../lib/testing/data';
import { importedSite } from '../../lib/testing/loaded';
import { DEMO, LAYOUTS } from '../../lib/testing/sites';
import { Targets } from './hit';
import { Labeller, symbolBoxes } from './labels';
import { wholeLegend } from './legend';
import { HEAD_RADIUS } from './places';
import { placesOf } from './symbols';

import '../features';

function expectReadable(site) {
  const network = new Network(site);
  const targets = new Targets(network);
  const labeller = new Labeller(site, network, (text) => text.length * 0.6);
  const heads = network.all('signal').map((def) => boxAround(placesOf(def, network), HEAD_RADIUS));
  const symbols = [...symbolBoxes(network), ...heads];
  const counts = [0.2, 0.35, 0.7, 1, 3].map((scale) => {
    const labels = labeller.at(scale);
    const clashes = labels.filter(({ box }, index) =>
      [...labels.slice(index + 1).map((other) => other.box), ...symbols].some((other) => overlaps(box, other)),
    );
    expect(clashes).toEqual([]);
    return labels.length;
  });
  expect(counts).toEqual(counts.toSorted((a, b) => a - b));
  const named = labeller.at(1).map(({ text }) => text);
  expect(network.all('signal').filter(({ type, label }) => type === 'main' && !named.includes(label))).toEqual([]);
  for (const def of [...network.all('signal'), ...network.all('points'), ...network.all('axleCounter')]) {
    for (const at of placesOf(def, network)) expect(targets.objectAt(at, 10).id).toBe(def.id);
  }
}

test('on the demo, labels never overlap and thin out with distance, and every symbol can be clicked', () =>
  expectReadable(loadSite(DEMO)));

test.skipIf(!hasData).each(Object.entries(LAYOUTS))('and so on the imported layout %s', async (_, layout) =>
  expectReadable(await importedSite(layout)),
);

test('no two meanings in the legend look the same', () => {
  const samples = Object.values(wholeLegend()).flat();
  expect(new Set(samples.map(({ shapes }) => JSON.stringify(shapes))).size).toBe(samples.length);
});
