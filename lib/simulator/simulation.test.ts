import { describe, expect, test } from 'vitest';
import { loadSite } from '../site/read/folder';
import { hasData } from '../testing/data';
import { importedSite } from '../testing/loaded';
import { panelFor } from '../testing/panel';
import { DEMO, LAYOUTS, LOOP, WANDOO } from '../testing/sites';

const demo = loadSite(DEMO);
const aspect = (panel, id) => panel.simulation.aspects.of(panel.simulation.network.get('signal', id));

test('a route calls its points, and its signal clears only once they have travelled', () => {
  const panel = panelFor(demo);
  panel.pulse('1-3RSR');
  panel.run(2);
  expect(['1-3NLR', '103NWKR', '103RWKR', '103WZR', '1NGK'].map(panel.bit)).toEqual([0, 0, 0, 0, 1]);
  panel.run(1);
  expect(['103RWKR', '1RGK', '1NGK', 'P1USR', 'P2USR'].map(panel.bit)).toEqual([1, 1, 0, 0, 1]);
});

test('conflicting and opposing routes are unavailable, and their calls are not stored', () => {
  const panel = panelFor(demo);
  panel.pulse('1-7RSR');
  expect(['1-5RUZK', '1-7(S)RUZK', '10-6RUZK', '6-12RUZK', '10-8RUZK'].map(panel.bit)).toEqual([0, 0, 0, 0, 1]);
  panel.pulse('10-6RSR');
  panel.pulse('1-7UNR');
  panel.run(5);
  expect(['1-7NLR', '10-6NLR', '10-6RUZK'].map(panel.bit)).toEqual([1, 1, 1]);
});

test('aspects step from yellow to green as the line ahead is set, and automatic signals follow their track', () => {
  const panel = panelFor(demo);
  expect([aspect(panel, 'A1'), aspect(panel, '1')]).toEqual(['yellow', 'red']);
  panel.pulse('1-5RSR');
  expect([aspect(panel, 'A1'), aspect(panel, '1')]).toEqual(['green', 'yellow']);
  panel.occupy('DB');
  expect(aspect(panel, 'A1')).toBe('red');
  panel.occupy('DB', false);
  expect(aspect(panel, 'A1')).toBe('green');
});

test('a main signal needs its platform and its overlap clear, and a shunt signal does not', () => {
  const panel = panelFor(demo);
  panel.occupy('P2');
  panel.occupy('DL');
  panel.pulse('1-5RSR');
  panel.pulse('5-11RSR');
  expect([aspect(panel, '1'), aspect(panel, '5')]).toEqual(['red', 'red']);
  panel.pulse('1-5UNR');
  panel.pulse('1-5(S)RSR');
  panel.occupy('DL', false);
  expect([aspect(panel, '1'), aspect(panel, '5')]).toEqual(['shunt', 'yellow']);
});

test('a cancelled route is held by approach locking only when a train is approaching', () => {
  const panel = panelFor(demo);
  panel.pulse('1-5RSR');
  panel.pulse('1-5UNR');
  expect(['1-5NLR', '1ALSR'].map(panel.bit)).toEqual([1, 1]);
  panel.pulse('1-5RSR');
  panel.occupy('DA');
  panel.pulse('1-5UNR');
  panel.run(19);
  expect(['1NGK', '1ALSR', '1-5NLR', '103WZR'].map(panel.bit)).toEqual([1, 0, 0, 0]);
  panel.run(1);
  expect(['1ALSR', '1-5NLR', '103WZR'].map(panel.bit)).toEqual([1, 1, 1]);
});

test('locking is held ahead of a train and released section by section behind it', () => {
  const panel = panelFor(demo);
  const locked = () => ['DC', 'DD', 'DE', 'P2'].filter((track) => !panel.bit(`${track}USR`));
  panel.pulse('1-5RSR');
  for (const track of ['DB', 'DC']) panel.occupy(track);
  panel.occupy('DB', false);
  expect([panel.bit('1-5NLR'), locked()]).toEqual([0, ['DC', 'DD', 'DE', 'P2']]);
  panel.occupy('DD');
  panel.occupy('DC', false);
  expect(panel.bit('1-5NLR')).toBe(1);
  expect([panel.bit('101WZR'), panel.bit('103WZR'), locked()]).toEqual([1, 0, ['DD', 'DE', 'P2']]);
});

test('keyed points bar the routes that need them the other way, and a key is not stored while they are locked', () => {
  const panel = panelFor(demo);
  panel.put({ '103(R)R': 1 });
  panel.run(3);
  expect(['103RWKR', '1-5RUZK', '1-3RUZK'].map(panel.bit)).toEqual([1, 0, 1]);
  panel.occupy('DE');
  panel.put({ '103(R)R': 0, '103(N)R': 1 });
  panel.occupy('DE', false);
  panel.run(5);
  expect(panel.bit('103RWKR')).toBe(1);
});

test('a vital block bars routes in both directions and cancels none', () => {
  const panel = panelFor(demo);
  panel.pulse('1-5RSR');
  panel.put({ 'P2_BLK(R)': 1 });
  expect(['P2_BLK', '1-5NLR', '1RGK'].map(panel.bit)).toEqual([1, 0, 1]);
  panel.pulse('1-5UNR');
  for (const route of ['1-5', '10-4']) panel.pulse(`${route}RSR`);
  expect(['1-5NLR', '10-4NLR'].map(panel.bit)).toEqual([1, 1]);
});

test('a train stops at a red signal, occupies track for its own length, and goes on when it clears', () => {
  const panel = panelFor(demo, { trains: true });
  panel.run(1);
  const [{ train }] = panel.simulation.traffic.plans;
  expect(train.speedMs).toBeGreaterThan(15);
  panel.run(120);
  expect([train.speedMs, panel.bit('DBKR'), panel.bit('DCKR')]).toEqual([0, 0, 1]);
  panel.pulse('1-5RSR');
  let longest = 0;
  panel.run(
    60,
    () => (longest = Math.max(longest, ['DC', 'DD', 'DE'].filter((track) => !panel.bit(`${track}KR`)).length)),
  );
  expect([longest, panel.bit('P2KR'), panel.bit('DEKR')]).toEqual([3, 0, 1]);
});

test('a waiting train is authorised through a section that awaits its sweep', () => {
  const panel = panelFor(demo, { trains: true });
  const signaller = () => panel.simulation.wantedRoutes().forEach((id) => panel.pulse(`${id}RSR`));
  panel.simulation.act({ action: 'fail', fault: 'miscount', target: 'UG' });
  panel.put({ 'UG_PREP_RESET(N)': 1, 'UG_SWP(R)': 1 });
  panel.run(200, signaller);
  expect(['UFKR', 'UHKR'].map(panel.bit)).toEqual([0, 1]);
  panel.put({ 'UG_PREP_RESET(N)': 0, 'UG_PREP_RESET(R)': 1 });
  panel.run(1);
  panel.put({ 'UG_PREP_RESET(N)': 1, 'UG_PREP_RESET(R)': 0 });
  panel.run(60, signaller);
  expect(['UG_CHK_KR', 'UG_WCT_KR', 'UGKR'].map(panel.bit)).toEqual([1, 0, 0]);
});

/** Runs an hour with every wanted route set, watching the trains themselves and not the interlocking's tables. */
function anHour(site) {
  const panel = panelFor(site, { trains: true });
  const { network, traffic, trackside, aspects } = panel.simulation;
  const entered = Array(6).fill(0);
  const faults = new Set();
  const heads = new Map();
  let [tick, before] = [0, new Map()];
  panel.run(3600, () => {
    const owners = new Map();
    for (const { train } of traffic.plans) {
      for (const step of train.steps) {
        const { track } = network.leg(step);
        for (const near of [track, ...network.get('track', track).crosses]) {
          if ((owners.get(near) ?? train) !== train) faults.add(`two trains at ${track}`);
        }
        owners.set(track, train);
        for (const id of network.get('track', track).points)
          if (!trackside.lie(id)) faults.add(`${id} moved under a train`);
      }
      const last = heads.get(train);
      const passed =
        last === undefined || !train.steps.includes(last) ? [] : train.steps.slice(train.steps.indexOf(last), -1);
      for (const signal of passed.flatMap((step) => network.signalAtEnd(step) ?? [])) {
        entered[Math.floor(tick / 2400)]++;
        if (before.get(signal) === 'red') faults.add(`${signal.id} passed at stop`);
      }
      heads.set(train, train.head);
    }
    if (tick++ % 2 === 0) for (const id of panel.simulation.wantedRoutes()) panel.pulse(`${id}RSR`);
    before = new Map(network.all('signal').map((signal) => [signal, aspects.of(signal)]));
  });
  return {
    faults: [...faults],
    stranded: traffic.stranded,
    quietest: Math.min(...entered),
    stuck: traffic.plans.filter(({ train }) => train.standingS > 900).length,
  };
}

describe('in an hour of traffic, trains keep moving, obey signals and never meet', () => {
  test.each([
    ['the demo', DEMO, 50],
    ['the crossing loop', LOOP, 5],
    ['Wandoo', WANDOO, 2],
  ])('on %s', (_, folder, signalsPassed) => {
    const { faults, quietest, stuck, stranded } = anHour(loadSite(folder));
    expect([faults, stuck, stranded]).toEqual([[], 0, 0]);
    expect(quietest).toBeGreaterThan(signalsPassed);
  });

  test.skipIf(!hasData).each(Object.entries(LAYOUTS))(
    'on the imported layout %s, without its timetable',
    async (_, layout) => {
      const site = await importedSite(layout);
      const { faults, quietest, stuck } = anHour({ ...site, simulation: { ...site.simulation, timetable: undefined } });
      expect([faults, stuck]).toEqual([[], 0]);
      expect(quietest).toBeGreaterThan(5);
    },
  );
});
