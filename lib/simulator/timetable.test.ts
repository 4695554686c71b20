import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { importTs2 } from '../importers/ts2/import';
import { dataPath, hasData } from '../testing/data';
import { importedSite, siteOf } from '../testing/loaded';
import { panelFor } from '../testing/panel';
import { LAYOUTS } from '../testing/sites';

const sourceOf = (layout) => JSON.parse(readFileSync(dataPath(layout), 'utf8'));
const secondsOf = (time) => time.split(':').reduce((sum, part) => sum * 60 + Number(part), 0);

describe.skipIf(!hasData)("an imported layout runs its own timetable's trains", () => {
  test.each([LAYOUTS.drain, LAYOUTS.oldDrain])('every service of %s runs, and none leaves early', async (layout) => {
    const { services, options } = sourceOf(layout);
    const site = await importedSite(layout);
    const panel = panelFor(site, { trains: true });
    const { traffic } = panel.simulation;
    const origin = (name) =>
      site.simulation.timetable.trains.flatMap(({ calls }) => calls).find(({ as }) => as === name).track;
    const leftS = new Map();
    panel.work(2700, () => {
      // Faster than a train draws up to its signal.
      for (const { name, train, bound } of traffic.plans)
        if (train.speedMs > 5 && bound[0] !== origin(name) && !leftS.has(name)) leftS.set(name, traffic.world.nowS);
    });
    expect([...leftS.keys()].sort()).toEqual(Object.keys(services).sort());
    for (const [code, atS] of leftS) {
      const lateS = atS + secondsOf(options.currentTime) - secondsOf(services[code].lines[0].scheduledDepartureTime);
      expect(lateS, code).toBeGreaterThanOrEqual(0);
      expect(lateS, code).toBeLessThan(150);
    }
    expect([traffic.plans, traffic.incidents, traffic.stranded]).toEqual([[], [], 0]);
  });

  test("Liverpool Street's trains come, stand at their booked platforms, and go", async () => {
    const { services, trains, trackItems } = sourceOf(LAYOUTS.liverpool);
    const site = await importedSite(LAYOUTS.liverpool);
    expect(site.simulation.timetable.trains).toHaveLength(trains.length);
    const panel = panelFor(site, { trains: true });
    const { traffic, network } = panel.simulation;
    const [booked, platforms] = [new Map(), new Map()];
    panel.work(5400, () => {
      for (const trainPlan of traffic.plans) {
        if (!booked.has(trainPlan)) booked.set(trainPlan, trainPlan.name);
        if (trainPlan.dwelling && !platforms.has(trainPlan))
          platforms.set(trainPlan, network.get('track', network.leg(trainPlan.train.head).track));
      }
    });
    const due = trains.filter(({ appearTime }) => appearTime < '06:25:00').map(({ serviceCode }) => serviceCode);
    expect([...booked.values()]).toEqual(expect.arrayContaining(due));
    const arrivals = [...platforms].filter(
      ([trainPlan]) => services[booked.get(trainPlan)].lines.find(({ mustStop }) => mustStop)?.placeCode === 'LIVST',
    );
    expect(arrivals.length).toBeGreaterThan(30);
    for (const [trainPlan, { sourceId }] of arrivals) {
      const { trackCode } = services[booked.get(trainPlan)].lines.find(({ mustStop }) => mustStop);
      expect(trackItems[sourceId].trackCode, booked.get(trainPlan)).toBe(trackCode);
    }
    expect([traffic.incidents, traffic.stranded]).toEqual([[], 0]);
  });

  test('a train due after midnight waits for it', async () => {
    const source = sourceOf(LAYOUTS.drain);
    source.options.currentTime = '23:50:00';
    for (const [at, train] of source.trains.entries()) train.appearTime = ['23:00:00', '23:55:00', '00:10:00'][at];
    const { files } = await importTs2(Buffer.from(JSON.stringify(source)), 10001);
    expect(siteOf(files).simulation.timetable.trains.map(({ atS }) => atS)).toEqual([-3000, 300, 1200]);
  });

  test.each([
    [
      (source) => (source.trains[0].appearTime = 'noon'),
      'the timetable is left out: trains.0.appearTime: must be a time of day',
      undefined,
    ],
    [(source) => (source.trains[0].trainHead.trackItem = '9999'), expect.stringMatching(/are left out: BW01$/), 2],
    [(source) => (source.services.BW01.lines[1].trackCode = '99'), expect.stringMatching(/no line has .*: WTL 99$/), 3],
  ])('a fault in it is a warning, and costs no layout: %#', async (spoil, warning, count) => {
    const source = sourceOf(LAYOUTS.drain);
    spoil(source);
    const { files, warnings } = await importTs2(Buffer.from(JSON.stringify(source)), 10001);
    expect([warnings, siteOf(files).simulation.timetable?.trains.length]).toEqual([[warning], count]);
  });
});
