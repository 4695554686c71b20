import { describe, expect, test } from 'vitest';
import { queriesOf } from '../../../journal/queries';
import { whyOf } from '../../../railway/why';
import { houseOf, startHousekeeping } from '../../../server/storage/housekeeping';
import { loadSite } from '../../../site/read/folder';
import { siteOf } from '../../../testing/loaded';
import { rigFor } from '../../../testing/rig';
import { DEMO, LOOP, loopFiles } from '../../../testing/sites';

const [demo, loop] = [DEMO, LOOP].map((folder) => loadSite(folder));
const maintainer = { user: { name: 'max', role: 'maintainer' } };
const ruled = (rules) => siteOf(loopFiles({ 'site.yaml': [['links:', `alarms: [${rules}]\nlinks:`]] }));

async function rigWith(site = loop) {
  const rig = await rigFor(site);
  const list = () => rig.control.railway.alarms();
  return Object.assign(rig, {
    list,
    states: () => list().map(({ state, count }) => `${state} ${count}`),
    async counter(on, ms = 500) {
      (on ? rig.fail : rig.restore)('miscount', 'WT');
      await rig.clock.run(ms);
    },
    async restart() {
      await rig.clock.run(200);
      rig.crash();
      await rig.start();
    },
  });
}

test('an alarm of something that has happened ranks by its priority, above those that have ended', async () => {
  const rig = await rigWith();
  const { alarms } = rig.control.recorder;
  const text = (message, priority) => ({ object: null, priority, message, advice: '' });
  alarms.announce('a', text('happened', 'high'));
  alarms.set('b', true, text('standing', 'medium'));
  for (const present of [true, false]) alarms.set('c', present, text('ended', 'high'));
  expect(rig.list().map(({ message }) => message)).toEqual(['happened', 'standing', 'ended']);
});

test('an alarm passes through its states, each survives a restart, and an acknowledged one goes quietly', async () => {
  const rig = await rigWith();
  const seen = [];
  for (const step of [
    () => rig.counter(true),
    () => rig.counter(false),
    () => rig.counter(true),
    () => rig.give('alarm.acknowledge', rig.list()[0].id),
    () => rig.counter(false),
  ]) {
    await step();
    const before = rig.list();
    await rig.restart();
    expect(rig.list()).toEqual(before);
    seen.push(rig.states().join());
  }
  expect(seen).toEqual(['unacknowledged 1', 'cleared 1', 'unacknowledged 2', 'acknowledged 2', '']);
});

test('a chattering input is one alarm with a count, and stays acknowledged', async () => {
  const rig = await rigWith();
  const chatter = async (times) => {
    for (let left = times; left > 0; left--) for (const on of [true, false]) await rig.counter(on);
  };
  await chatter(3);
  await rig.give('alarm.acknowledge', rig.list()[0].id);
  await chatter(9);
  expect(rig.states()).toEqual(['acknowledged 12']);
  await rig.clock.run(30_000);
  const figures = queriesOf(rig.store.db).alarmFigures({ from: rig.clock.wallOffset, to: rig.clock.wallMs() });
  expect([rig.states(), figures.rate[0].count, figures.worst]).toMatchObject([[], 3, [{ object: 'WT-AC', count: 12 }]]);
});

test('sound throws of points do not keep their alarm standing through its off delay', async () => {
  const rig = await rigWith(ruled('{ source: 101, offDelayMs: 10000 }'));
  for (const [action, ms] of [
    ['fail', 16_000],
    ['restore', 500],
  ])
    await (rig[action]('undetected', '101'), rig.clock.run(ms));
  for (const lie of ['reverse', 'normal', 'reverse', 'normal']) await rig.give(`points.${lie}`, '101');
  expect(rig.states()).toEqual(['cleared 1']);
});

test('a supply whose own alarm is shelved hides nothing, and none hides an alarm that is unacknowledged', async () => {
  const rig = await rigWith(demo);
  const stateOf = (id) => rig.list().find(({ object }) => object === id)?.state;
  for (const step of [
    ['fail', 'miscount', 'BA'],
    ['restore', 'miscount', 'BA'],
    ['fail', 'indicate', 'AJ_POWER.load'],
    ['fail', 'miscount', 'BA'],
    ['fail', 'undetected', '103'],
  ])
    await (rig[step[0]](...step.slice(1)), rig.clock.run(500));
  await rig.clock.run(16_000);
  expect([stateOf('BA-AC'), stateOf('103')]).toEqual(['unacknowledged', 'suppressed']);
  await rig.give('alarm.shelve', rig.list().find(({ object }) => object === 'AJ_POWER').id, {
    reason: 'Bad contact',
    minutes: 60,
  });
  await rig.clock.run(16_000);
  expect(stateOf('103')).toBe('unacknowledged');
});

describe('shelving', () => {
  test('needs a reason and a time, keeps it quiet through a restart, and ends by itself', async () => {
    const rig = await rigWith();
    await rig.counter(true);
    const [{ id }] = rig.list();
    expect(await rig.give('alarm.shelve', id, { minutes: 1 })).toBe('refused: Give a reason');
    expect(await rig.give('alarm.shelve', id, { reason: 'Known' })).toMatch(/^refused: Say for how many minutes/);
    await rig.give('alarm.shelve', id, { reason: 'Known', minutes: 1 });
    for (const on of [false, true]) await rig.counter(on);
    await rig.restart();
    expect(rig.list()).toMatchObject([{ state: 'shelved', acknowledged: true, shelf: { by: 'pat', reason: 'Known' } }]);
    await rig.clock.run(60_000);
    expect(rig.states()).toEqual(['unacknowledged 2']);
  });

  test("out of service is the maintainer's, and has no end", async () => {
    const rig = await rigWith();
    await rig.counter(true);
    const give = (name, more) => rig.give(name, rig.list()[0].id, { reason: 'Cable cut', minutes: 1, ...more });
    expect(await give('alarm.outOfService')).toMatch(/^refused: Only a maintainer/);
    await give('alarm.outOfService', maintainer);
    await rig.counter(false);
    rig.clock.wallOffset += 30 * 86_400_000;
    await rig.clock.run(2000);
    for (const name of ['alarm.restore', 'alarm.shelve']) expect(await give(name)).toMatch(/^refused/);
    expect(rig.states()).toEqual(['out of service 1']);
    await give('alarm.restore', maintainer);
    expect(rig.states()).toEqual([]);
  });
});

describe("a site's rule", () => {
  test('delays an alarm on and off', async () => {
    const rig = await rigWith(
      ruled('{ source: WT-AC, onDelayMs: 3000, offDelayMs: 4000, priority: low, roles: maintainer }'),
    );
    const seen = [];
    for (const [on, ms] of [
      [true, 2000],
      [false, 2000],
      [true, 3500],
      [false, 3000],
      [false, 1500],
    ])
      seen.push((await rig.counter(on, ms), rig.states().join()));
    expect([seen, rig.list()]).toMatchObject([
      ['', '', 'unacknowledged 1', 'unacknowledged 1', 'cleared 1'],
      [{ priority: 'low', roles: ['maintainer'], areas: ['WC'] }],
    ]);
  });

  test('suppresses one by design, and must name something that exists', async () => {
    const rig = await rigWith(ruled('{ source: WT-AC, suppress: Not yet commissioned }'));
    await rig.counter(true, 20_000);
    expect(rig.list()).toMatchObject([{ state: 'suppressed', acknowledged: true, suppressed: 'Not yet commissioned' }]);
    expect(() => ruled('{ source: 1/lmap }')).toThrow('1 has no alarm "lmap"');
    expect(() => ruled('{ source: XX/failed }')).toThrow('there is no object or link XX');
  });
});

test('a failed supply is one alarm, and of its consequences only one that outlasts it is raised', async () => {
  const rig = await rigWith(demo);
  const sounding = () =>
    rig.list().flatMap(({ acknowledged, active, object }) => (acknowledged || !active ? [] : object));
  rig.fail('power', 'AJ');
  rig.fail('indicate', 'FIRE1.' + rig.control.railway.network.find('FIRE1').indications[0]);
  await rig.clock.run(17_000);
  expect([sounding().sort(), rig.list().filter(({ under }) => under === 'AJ_POWER/load').length]).toEqual([
    ['AJ_POWER', 'FIRE1'],
    10,
  ]);
  rig.fail('undetected', '103');
  rig.restore('power', 'AJ');
  await rig.clock.run(17_000);
  expect([sounding().sort(), rig.list().length]).toEqual([['103', 'FIRE1'], 3]);
});

test('a start raises no alarm on a sound railway, and one for each dead link', async () => {
  const rig = await rigWith(demo);
  await rig.clock.run(20_000);
  expect(rig.list()).toEqual([]);
  for (const { id } of demo.links) rig.fail('silent', id);
  await rig.restart();
  await rig.clock.run(20_000);
  expect(
    rig
      .list()
      .map(({ id }) => id.split('@')[0])
      .sort(),
  ).toEqual(['OVR/remote', ...demo.links.map(({ id }) => `link:${id}`)].sort());
});

describe('the maintainer is warned', () => {
  test('of points that get slower', async () => {
    const rig = await rigWith();
    const swing = async (times) => {
      for (let left = times; left > 0; left--)
        for (const lie of ['reverse', 'normal']) await rig.give(`points.${lie}`, '101');
    };
    await swing(7);
    expect(rig.list()).toEqual([]);
    rig.simulation.trackside.machine('101').travelMs = 4500;
    await swing(3);
    expect(rig.list()).toMatchObject(
      ['normal', 'reverse'].map((lie) => ({
        message: `101 points are getting slower to go ${lie}`,
        roles: ['maintainer'],
      })),
    );
  });

  test('of a track that flickers, and not of trains over short ones', async () => {
    const rig = await rigWith();
    const show = async (action, track, ms) => (rig[action]('occupied', track), rig.clock.run(ms));
    for (let left = 3; left > 0; left--) {
      for (const step of [
        ['fail', 'MT', 3000],
        ['fail', 'BT', 200],
        ['fail', 'ET', 100],
        ['restore', 'MT', 100],
        ['restore', 'BT', 3000],
        ['restore', 'ET', 4000],
        ['fail', 'LT', 300],
        ['restore', 'LT', 4000],
      ])
        await show(...step);
    }
    const warnings = rig.list().filter(({ roles }) => !roles.includes('signaller'));
    expect(warnings).toMatchObject([{ object: 'LT', message: expect.stringContaining('flickered') }]);
  });

  test('before the disk fills; and old entries go only once the clock has stood for an hour', async ({
    onTestFinished,
  }) => {
    const rig = await rigWith();
    await rig.give('route.set', '1-3');
    await rig.restart();
    await rig.control.field.stop();
    rig.clock.wallOffset += 3 * 86_400_000;
    rig.control.recorder.checkTime();
    onTestFinished(startHousekeeping(houseOf(rig.control.recorder), LOOP, { keepDays: 2, warnFreeMb: 1e9 }, rig.clock));
    await expect.poll(() => rig.alarms()).toContain("The journal's disk has less than 1000000000 MB free");
    const pruned = async () => (
      rig.clock.advance(60_000),
      await rig.clock.run(200),
      rig.entries().some(({ type }) => type === 'pruned')
    );
    const fromMs = rig.clock.now;
    await expect.poll(pruned, { interval: 1 }).toBe(true);
    expect([rig.clock.now - fromMs > 3_540_000, rig.entries().some(({ type }) => type === 'command')]).toEqual([
      true,
      false,
    ]);
  });
});

test('"why" goes from what holds a signal, through its bits, to its link', async () => {
  const rig = await rigWith();
  const why = () =>
    whyOf(rig.control.railway.network.find('1'), rig.control.railway).flatMap(({ reasons }) =>
      reasons.map(({ text }) => text),
    );
  rig.fail('occupied', 'MT');
  await rig.give('route.set', '1-3');
  expect(why()).toEqual(
    expect.arrayContaining([
      'Route 1-3 is set',
      'Track MT is occupied',
      'At stop, since 1NGK is 1',
      'Link main, station 1 is working',
    ]),
  );
  rig.fail('silent', 'main');
  await rig.clock.run(4000);
  expect([why().at(-1), why().join().includes('At stop')]).toEqual([
    expect.stringContaining('Link main, station 1 has failed'),
    false,
  ]);
});
