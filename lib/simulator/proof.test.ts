/** docs/engineer/simulator.md says what is checked. `npm run prove` is the long run. */
import { describe, expect, test } from 'vitest';
import { loadSite } from '../site/read/folder';
import { hasData } from '../testing/data';
import { importedSite } from '../testing/loaded';
import { panelFor } from '../testing/panel';
import { fuzz } from '../testing/proof/fuzz';
import { DEMO, LAYOUTS, WANDOO } from '../testing/sites';
import { ruleNames } from './interlocking/rules';

const long = import.meta.env.MODE === 'long';
const first = Number(process.env.SIGNALDESK_PROOF_SEED ?? 1);
const seeds = (from, count) => Array.from({ length: count }, (_, at) => from + at);
const [demo, wandoo] = [DEMO, WANDOO].map((folder) => loadSite(folder));

describe('under random controls, trains and faults, nothing unsafe happens', { timeout: 3_600_000 }, () => {
  function prove(site) {
    const runs = seeds(first, long ? 100 : 3).map((seed) => fuzz(site, { seed, minutes: long ? 20 : 10 }));
    const seen = Object.fromEntries(
      Object.keys(runs[0]).map((key) => [key, runs.reduce((sum, run) => sum + run[key], 0)]),
    );
    if (long) console.log(site.name, seen);
    // A railway on which nothing happened would pass too.
    for (const [what, count] of Object.entries(seen)) expect(count, what).toBeGreaterThan(5);
  }
  test('on the demo', () => prove(demo));
  test('on Wandoo', () => prove(wandoo));
  test.skipIf(!hasData).each(Object.entries(LAYOUTS))('on %s', async (_, layout) => prove(await importedSite(layout)));
});

const caughtAs = {
  'opposing routes': 'conflict',
  diamonds: 'conflict',
  overlaps: 'conflict',
  blocks: 'set over a block',
  'route locking of points': 'points moved',
  'track locking of points': 'points moved',
  'track proving': 'wrongly clear',
  'points detection': 'wrongly clear',
  'approach locking': 'irregular release',
  'locking ahead of a train': 'conflict',
  'slow-to-pick repeats': 'wrongly clear',
  'power-off protection': 'irregular release',
  'single-line direction': 'conflict',
  'gauge discrimination': 'wrongly clear',
  'approach locking timer': 'stays locked',
  'release behind a train': 'stays locked',
};

test.each(ruleNames)('the proof fails without the rule of %s', (without) => {
  const caught = (seed) => {
    try {
      return !fuzz(wandoo, { seed, minutes: 15, without });
    } catch (error) {
      if (!error.kind) throw error;
      return error.kind === caughtAs[without];
    }
  };
  expect(seeds(1, 30).some(caught)).toBe(true);
});

describe('cancelling one of two adjoining routes frees exactly its own locks, in either order', () => {
  function everyPair(site) {
    const panel = panelFor(site);
    const { network, interlocking } = panel.simulation;
    const routes = network.all('route').filter(({ id }) => panel.has(id, 'request'));
    const points = network.all('points').map(({ id }) => id);
    const held = () => ({
      set: [...interlocking.set.keys()].sort(),
      tracks: [...interlocking.locks.keys()].sort(),
      points: points.filter((id) => interlocking.pointsLocked(id)),
    });
    const all = (name, ...list) => list.forEach(({ id }) => panel.press(id, name));
    const none = held();
    const alone = new Map(
      routes.map((route) => [route, [all('request', route), held(), all('cancel', route), panel.run(1)][1]]),
    );
    let pairs = 0;
    for (const a of routes) {
      for (const b of routes.filter(({ entrance }) => entrance === a.exit)) {
        for (const [gone, kept] of [
          [a, b],
          [b, a],
        ]) {
          all('request', a, b);
          if (interlocking.isSet(b) && interlocking.isSet(a)) pairs++;
          all('cancel', gone);
          expect(held(), `${gone.id} before ${kept.id}`).toEqual(alone.get(kept));
          all('cancel', kept);
          expect(held()).toEqual(none);
        }
      }
    }
    expect(pairs).toBeGreaterThan(10);
  }
  test('on the demo', () => everyPair(demo));
  test.skipIf(!hasData)('on Liverpool Street', async () => everyPair(await importedSite(LAYOUTS.liverpool)));
});

test('a brief loss of detection releases nothing, wherever in its route a train is', () => {
  /** What is locked and what is clear at each quarter of a second, as a light engine runs through Aldermoor. */
  function passage(lossAt, without?) {
    const panel = panelFor(demo, { without });
    const { interlocking, trackside, network, aspects } = panel.simulation;
    panel.simulation.act({ action: 'add-train', target: '1', lengthM: 20, to: 'P2' });
    panel.press('1-5', 'request');
    const states = [];
    panel.run(30, () => {
      if (states.length === lossAt)
        for (const target of trackside.under.keys()) panel.simulation.act({ action: 'lose-shunt', target });
      const locked = network.all('points').filter(({ id }) => interlocking.pointsLocked(id));
      states.push([
        ...interlocking.locks.keys(),
        ...locked.map(({ id }) => id),
        ...['A1', '1'].filter((id) => !aspects.isOff(network.get('signal', id))).map((id) => `${id} on`),
      ]);
    });
    return states;
  }
  // A loss just as the tail leaves a track brings its release forward by less than the loss itself.
  const early = (lossAt, without?) => {
    const sound = passage(-1, without);
    return passage(lossAt, without).some((state, at) =>
      sound[at].some((id) => !state.includes(id) && sound[at + 3]?.includes(id)),
    );
  };
  const moments = seeds(0, 25).map((at) => at * 4);
  expect(moments.filter((at) => early(at))).toEqual([]);
  expect(moments.some((at) => early(at, 'slow-to-pick repeats'))).toBe(true);
});
