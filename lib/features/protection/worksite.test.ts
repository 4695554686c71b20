import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Network } from '../../model/network';
import { readContainer } from '../../importers/ts2/container';
import { layoutOf } from '../../importers/ts2/layout';
import { readSource } from '../../importers/ts2/source';
import { dataPath, hasData } from '../../testing/data';
import { importedSite } from '../../testing/loaded';
import { LAYOUTS } from '../../testing/sites';
import { protectionOf } from './worksite';

/**
 * Drives a train forwards over the TS2 file's own items, from every signal and set of points, where the product searches
 * backwards over legs. All that it takes from the import is each item's name, and which signals are automatic.
 */
async function searcherOf(layout, site) {
  const json = await readContainer(readFileSync(dataPath(layout)));
  const source = readSource(json);
  const { naming } = layoutOf(source, () => undefined);
  const items = new Map(Object.entries(json.trackItems).map(([id, item]) => [id, { ...item, id }]));
  const at = (id) => items.get(String(id));
  const trackOf = (item) => naming.trackOf(source.items.get(item.id));
  const named = (kind, item) => site.objects.find((def) => def.kind === kind && def.sourceId === item.id);
  const isPoints = (item) => item.__type__ === 'PointsItem';
  const isSignal = (item) => item.__type__ === 'SignalItem';
  const pointsOf = (item) =>
    (
      named('points', item) ??
      named('points', at(item.pairedTiId)) ??
      site.objects.find((def) => def.kind === 'points' && def.ends.some(({ track }) => track === trackOf(item)))
    ).id;
  const onward = (from, item) =>
    (at(item.previousTiId) === from
      ? [item.nextTiId, ...(isPoints(item) ? [item.reverseTiId] : [])]
      : [item.previousTiId]
    )
      .map(at)
      .filter((next) => next && trackOf(next));
  const facing = (from, item) => isSignal(item) && at(item.nextTiId) !== from && named('signal', item);

  const track = [...items.values()].filter(trackOf);
  const starts = track
    .filter((item) => isSignal(item) && named('signal', item).type !== 'buffer')
    .map((item) => ({ signal: named('signal', item), from: item, item: at(item.nextTiId) }))
    .filter(({ item }) => item && trackOf(item));
  // Each join is noted in the directions in which trains are signalled over it.
  const signalled = new Set();
  for (const signal of track.filter((item) => isSignal(item) && named('signal', item).type !== 'buffer')) {
    for (
      let [to, item] = [signal, at(signal.previousTiId)];
      item;
      [to, item] = [item, isPoints(item) ? undefined : onward(to, item)[0]]
    )
      signalled.add(`${item.id} ${to.id}`);
    if (named('signal', signal).type !== 'automatic') continue;
    for (
      let [from, item] = [signal, at(signal.nextTiId)];
      item;
      [from, item] = [item, facing(from, item) ? undefined : onward(from, item)[0]]
    )
      signalled.add(`${from.id} ${item.id}`);
  }
  const routes = site.objects.flatMap((def) => {
    const route = def.kind === 'route' && json.routes[def.sourceId];
    if (!route) return [];
    const over = [];
    for (let [from, item] = [at(route.beginSignal), at(at(route.beginSignal).nextTiId)]; ;) {
      over.push(trackOf(item));
      signalled.add(`${from.id} ${item.id}`);
      if (item === at(route.endSignal)) return { def, over };
      const ways = onward(from, item);
      [from, item] = [
        item,
        isPoints(item) && at(item.previousTiId) === from && route.directions[item.id] ? at(item.reverseTiId) : ways[0],
      ];
    }
  });

  return (chosen) => {
    const crossing = track.flatMap((item) =>
      at(item.conflictTiId)
        ? [
            [item, at(item.conflictTiId)],
            [at(item.conflictTiId), item],
          ]
        : [],
    );
    const target = new Set([
      ...chosen,
      ...crossing.flatMap(([a, b]) => (chosen.includes(trackOf(a)) ? trackOf(b) : [])),
    ]);
    const [signals, points, known] = [new Set(), new Set(), new Map()];
    function reaches(from, item) {
      const key = `${from?.id} ${item.id}`;
      if (known.has(key)) return known.get(key);
      known.set(key, false);
      if (!signalled.has(key) && signalled.has(`${item.id} ${from?.id}`)) return false;
      const held = ['main', 'shunt'].includes(facing(from, item)?.type);
      const beyond = held ? [] : onward(from, item).map((next) => reaches(item, next));
      const found = target.has(trackOf(item)) || beyond.includes(true);
      if (found && isPoints(item)) points.add(pointsOf(item));
      known.set(key, found);
      return found;
    }
    for (const item of track) if (isPoints(item) && target.has(trackOf(item))) points.add(pointsOf(item));
    for (const item of track)
      if (isPoints(item)) for (const side of ['previous', 'next', 'reverse']) reaches(at(item[`${side}TiId`]), item);
    for (const { signal, from, item } of starts) if (reaches(from, item)) signals.add(signal.id);
    const automatic = (id) => signals.has(id) && site.objects.find((def) => def.id === id).type === 'automatic';
    const leading = routes.filter(({ def, over }) => over.some((id) => target.has(id)) || automatic(def.exit));
    for (const { def } of leading) signals.add(def.entrance);
    return {
      signals: [...signals].sort(),
      points: [...points].sort(),
      routes: leading.map(({ def }) => def.id).sort(),
    };
  };
}

test.skipIf(!hasData).each(['liverpool', 'drain', 'oldDrain'])(
  'the protection of each section of %s, and of runs of them, is what an independent search finds',
  async (name) => {
    const site = await importedSite(LAYOUTS[name]);
    const network = new Network(site);
    const search = await searcherOf(LAYOUTS[name], site);
    const worksites = [
      ...network.all('track').map(({ id }) => [id]),
      ...network.all('route').map(({ tracks }) => tracks.slice(1, 4)),
    ].filter((tracks) => tracks.length > 0);
    let blocked = 0;
    for (const tracks of worksites) {
      const { signals, points, routes } = protectionOf(tracks, network);
      expect(
        { signals: signals.toSorted(), points: points.toSorted(), routes: routes.toSorted() },
        tracks.join(' '),
      ).toEqual(search(tracks));
      blocked += signals.length;
    }
    expect(blocked).toBeGreaterThan(worksites.length);
  },
);
