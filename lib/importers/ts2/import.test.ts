import { readFileSync } from 'node:fs';
import { crc32, deflateRawSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { dataPath, hasData } from '../../testing/data';
import { importedSite, siteOf } from '../../testing/loaded';
import { panelFor } from '../../testing/panel';
import { LAYOUTS, readerOf } from '../../testing/sites';
import { checkSite } from '../../site/check';
import { Network } from '../../model/network';
import { pathsFrom } from '../../model/paths';
import { readContainer } from './container';
import { importTs2 } from './import';

const line = (x, y, xf, yf, previousTiId, nextTiId, more) => ({
  __type__: 'LineItem',
  x,
  y,
  xf,
  yf,
  previousTiId,
  nextTiId,
  realLength: 200,
  ...more,
});
const signal = (x, y, name, previousTiId, nextTiId, more) => ({
  __type__: 'SignalItem',
  x,
  y,
  name,
  previousTiId,
  nextTiId,
  signalType: 'UK',
  reverse: false,
  ...more,
});
const end = (x, y, previousTiId) => ({ __type__: 'EndItem', x, y, previousTiId });

/** Two lines and a crossover whose ends join each other directly, left of the origin. */
function crossover() {
  const items = {};
  for (const [row, y] of [
    ['a', 0],
    ['b', 10],
  ]) {
    const [x, toeLeft] = row === 'a' ? [-100, true] : [-90, false];
    const [inward, outward] = [`${row}2`, `${row}4`];
    Object.assign(items, {
      [`${row}0`]: end(-300, y, `${row}1`),
      [`${row}1`]: line(-300, y, x - 15, y, `${row}0`, inward),
      [inward]: signal(x - 15, y, 'S 1', `${row}1`, `${row}3`),
      [`${row}3`]: {
        ...{ __type__: 'PointsItem', name: null, x, y, yf: 0, yn: 0, reverseTiId: row === 'a' ? 'b3' : 'a3' },
        ...(toeLeft
          ? { xf: -5, xn: 5, xr: 5, yr: 5, previousTiId: inward, nextTiId: outward }
          : { xf: 5, xn: -5, xr: -5, yr: -5, previousTiId: outward, nextTiId: inward }),
      },
      [outward]: line(0, y, x + 5, y, `${row}5`, `${row}3`, { realLength: 0.5 }),
      [`${row}5`]: signal(0, y, 'É', outward, `${row}6`),
      [`${row}6`]: line(10, y, 100, y, `${row}5`, `${row}7`),
      [`${row}7`]: signal(100, y, null, `${row}6`, `${row}8`, { signalType: 'BUFFER' }),
      [`${row}8`]: end(110, y, `${row}7`),
    });
  }
  const route = (beginSignal, endSignal, directions = {}) => ({ beginSignal, endSignal, directions });
  return {
    options: { title: 'Test' },
    trackItems: items,
    routes: { 1: route('a2', 'a5'), 2: route('a2', 'b7', { a3: 1 }), 3: route('b2', 'b5') },
  };
}
const imported = async (layout) => siteOf((await importTs2(Buffer.from(JSON.stringify(layout)), 10001)).files);
const bySource = (site, kind, sourceId) => site.objects.find((def) => def.kind === kind && def.sourceId === sourceId);

function zipOf(name, method, content) {
  const packed = method === 8 ? deflateRawSync(content) : content;
  const fields = (...parts) =>
    Buffer.concat(parts.map(([bytes, value]) => Buffer.from(new Uint32Array([value]).buffer, 0, bytes)));
  const entry = fields(
    [2, 20],
    [2, 0],
    [2, method],
    [4, 0],
    [4, crc32(content)],
    [4, packed.length],
    [4, content.length],
    [2, name.length],
    [2, 0],
  );
  const local = Buffer.concat([fields([4, 0x04034b50]), entry, Buffer.from(name), packed]);
  const central = Buffer.concat([fields([4, 0x02014b50], [2, 20]), entry, Buffer.alloc(14), Buffer.from(name)]);
  return Buffer.concat([
    local,
    central,
    fields([4, 0x06054b50], [4, 0], [2, 1], [2, 1], [4, central.length], [4, local.length], [2, 0]),
  ]);
}

describe('the traps of the format', () => {
  test('repeated, missing and illegal names become unique, and keep their label', async () => {
    const site = await imported(crossover());
    expect(['a2', 'b2'].map((id) => bySource(site, 'signal', id))).toMatchObject([
      { id: 'S_1', label: 'S 1' },
      { id: 'S_1_2', label: 'S 1' },
    ]);
    expect(bySource(site, 'signal', 'b7')).toMatchObject({ id: 'Sb7', type: 'buffer' });
  });

  test('a route may leave out points, run past a signal and end at a buffer, and that signal clears with it', async () => {
    const site = await imported(crossover());
    const route = bySource(site, 'route', '2');
    expect(route).toMatchObject({
      via: [bySource(site, 'signal', 'b5').id],
      points: [{ lie: 'reverse' }, { lie: 'reverse' }],
    });
    const panel = panelFor(site);
    panel.pulse(`${route.id}RSR`);
    panel.run(3);
    expect([route.entrance, ...route.via].map((id) => panel.bit(`${id}RGK`))).toEqual([1, 1]);
  });

  test('paired points are one set, and parallel moves over its two ends can still be set together', async () => {
    const layout = crossover();
    layout.trackItems.b3.pairedTiId = 'a3';
    const site = await imported(layout);
    expect(new Network(site).all('points')).toMatchObject([{ ends: [{}, {}] }]);
    const panel = panelFor(site);
    const routes = ['1', '3'].map((id) => bySource(site, 'route', id).id);
    for (const id of routes) panel.pulse(`${id}RSR`);
    expect(routes.map((id) => panel.bit(`${id}NLR`))).toEqual([0, 0]);
  });

  test('a diamond tied one way only bars both ways', async () => {
    const layout = crossover();
    layout.trackItems.a4.conflictTiId = 'b4';
    const site = await imported(layout);
    for (const order of [
      ['1', '3'],
      ['3', '1'],
    ]) {
      const panel = panelFor(site);
      const [first, second] = order.map((id) => bySource(site, 'route', id).id);
      panel.pulse(`${first}RSR`);
      expect(panel.bit(`${second}RUZK`)).toBe(0);
    }
  });

  test('lines that merely share coordinates are not joined', async () => {
    const layout = crossover();
    const twin = JSON.parse(JSON.stringify(layout).replace(/"([ab]\d)"/g, '"$1x"'));
    Object.assign(layout.trackItems, twin.trackItems);
    layout.routes[4] = twin.routes[2];
    const site = await imported(layout);
    const [first, second] = ['2', '4'].map((id) => bySource(site, 'route', id).tracks);
    expect(second).toHaveLength(first.length);
    expect(first.filter((track) => second.includes(track))).toEqual([]);
  });

  test('a line of no drawn length keeps its place in the route', async () => {
    const layout = crossover();
    Object.assign(layout.trackItems, { z: line(-95, 5, -95, 5, 'a3', 'b3', { conflictTiId: 'a1' }) });
    layout.trackItems.a3.reverseTiId = layout.trackItems.b3.reverseTiId = 'z';
    expect(bySource(await imported(layout), 'route', '2').tracks).toContain('Tz');
  });

  test.each([
    [
      'to nothing',
      (items) => (items.a2.nextTiId = 'zz'),
      /SignalItem a2 \("S 1"\): its next link is to zz, which does not exist/,
    ],
    [
      'that is not mutual',
      (items) => (items.a6.previousTiId = null),
      /SignalItem a5 \("É"\): its next link is to LineItem a6, which does not link back/,
    ],
    ['between ends that do not meet', (items) => (items.a6.x = 60), /LineItem a6: .* their ends do not meet/],
  ])('a link %s is refused with the name of the item', async (_, spoil, message) => {
    const layout = crossover();
    spoil(layout.trackItems);
    await expect(imported(layout)).rejects.toThrow(message);
  });

  test.each([
    ['names that differ only in punctuation', ({ a2, a5, b2 }) => ([a2.name, a5.name, b2.name] = ['12', '12.', 'Ч'])],
    ['a route past a buffer', ({ b5 }) => (b5.signalType = 'BUFFER')],
    [
      'a shunt signal between a signal with no route and points',
      (items) => {
        Object.assign(items, { s: signal(-310, 0, 'S', 'a0', 'a1'), a0: end(-310, 0, 's') });
        items.a1.previousTiId = 's';
        items.a2.signalType = 'FR_CV';
      },
    ],
    [
      'legs that leave their points the same way',
      (items) => {
        Object.assign(items, { z: line(-95, 0, -95, 5, 'a3', 'b3') });
        Object.assign(items.a3, { yr: 0, reverseTiId: 'z' });
        items.b3.reverseTiId = 'z';
      },
    ],
  ])('a layout with %s keeps its routes', async (_, change) => {
    const layout = crossover();
    change(layout.trackItems);
    expect(new Network(await imported(layout)).all('route').map(({ points }) => points[0].lie)).toEqual([
      'normal',
      'reverse',
      'normal',
    ]);
  });

  test.each([0, 8])('a ZIP of method %i is read as well', async (method) => {
    const json = Buffer.from(JSON.stringify(crossover()));
    expect(await readContainer(zipOf('simulation.json', method, json))).toEqual(crossover());
    await expect(readContainer(zipOf('other.json', method, json))).rejects.toThrow(/holds no simulation.json/);
  });

  test('a route that does not reach its exit is refused', async () => {
    const layout = crossover();
    layout.routes[2].directions = {};
    await expect(imported(layout)).rejects.toThrow(/Route 2: .* never reaches/);
  });

  test.each([
    ['SQLite format 3\0', /SQLite format/],
    ['PK\x03\x04 cut short', /ZIP container/],
    ['{"trackItems": ', /not valid JSON/],
    ['{"signalTypes": {}}', /not a TS2 layout/],
    ['', /not a TS2 layout/],
  ])('a file that starts %j is refused clearly', async (text, message) => {
    await expect(importTs2(Buffer.from(text), 1)).rejects.toThrow(message);
  });
});

/** The items under a listed route, found from the source alone. */
function itemsUnder({ trackItems: items }, route) {
  const found = [];
  let [from, id] = [String(route.beginSignal), String(items[route.beginSignal].nextTiId)];
  while (id !== String(route.endSignal)) {
    const item = items[id];
    found.push(id);
    const ahead = item.__type__ === 'PointsItem' && route.directions[id] ? item.reverseTiId : item.nextTiId;
    [from, id] = [id, String(String(item.previousTiId) === from ? ahead : item.previousTiId)];
  }
  return found;
}

describe.skipIf(!hasData)("other people's layouts", () => {
  test.each([
    ['liverpool', { signal: 93, points: 104, route: 119 }],
    ['drain', { signal: 22, points: 9, route: 22 }],
    ['oldDrain', { signal: 22, points: 9, route: 22 }],
    ['zipped', { signal: 10, points: 4, route: 8 }],
  ])(
    '%s keeps every route, and two can be set together exactly when the source keeps them apart',
    async (name, expected) => {
      const bytes = readFileSync(dataPath(LAYOUTS[name]));
      const source = await readContainer(bytes);
      const { site, problems, counts } = checkSite(readerOf((await importTs2(bytes, 10001)).files));
      expect(problems).toEqual([]);
      expect(counts).toMatchObject(expected);

      const network = new Network(site);
      const routes = Object.entries(source.routes).map(([id, route]) => {
        const def = bySource(site, 'route', id);
        expect([def.entrance, def.exit].map((each) => network.find(each).sourceId)).toEqual(
          [route.beginSignal, route.endSignal].map(String),
        );
        const items = itemsUnder(source, route);
        const lies = Object.fromEntries(
          def.points.map((each) => [network.find(each.id).sourceId, Number(each.lie === 'reverse')]),
        );
        expect(lies).toMatchObject(route.directions);
        return {
          def,
          items,
          fouls: new Set(items.flatMap((item) => [item, String(source.trackItems[item].conflictTiId)])),
        };
      });
      const panel = panelFor(site);
      for (const first of routes) {
        panel.pulse(`${first.def.id}RSR`);
        const apart = routes.filter((other) => !other.items.some((item) => first.fouls.has(item)));
        const available = routes.filter(({ def }) => panel.simulation.interlocking.available(def));
        expect(
          available.map(({ def }) => def.id),
          `beside ${first.def.id}`,
        ).toEqual(apart.map(({ def }) => def.id));
        panel.pulse(`${first.def.id}UNR`);
      }
    },
  );

  test.each([
    ['drain', 30],
    ['liverpool', 473],
  ])('the topology of %s has its %i signal-to-signal paths', async (name, expected) => {
    const network = new Network(await importedSite(LAYOUTS[name]));
    const paths = network
      .all('signal')
      .flatMap((each) => pathsFrom(network, each, { endsAt: () => true, allows: () => true }));
    expect(paths.filter(({ exit }) => exit)).toHaveLength(expected);
  });

  test('formats 0.6 and 0.7 of one layout give the same site', async () => {
    expect((await importedSite(LAYOUTS.oldDrain)).files).toEqual((await importedSite(LAYOUTS.drain)).files);
  });
});
