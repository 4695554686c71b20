import { describe, expect, test } from 'vitest';
import { Header } from '../../field/protocols/genisys/frame';
import { loadSite } from '../../site/read/folder';
import { rigFor } from '../../testing/rig';
import { DEMO } from '../../testing/sites';

const demo = loadSite(DEMO);
const lost = (rig) =>
  rig.control.railway
    .objects()
    .filter(({ integrity }) => integrity === 'lost')
    .map(({ id }) => id);

test('a start raises no alarm, and leaves nothing lost', async () => {
  const rig = await rigFor(demo);
  await rig.clock.run(3000);
  expect([lost(rig), rig.alarms()]).toEqual([[], []]);
});

test('after a restart everything is lost until it is indicated afresh, whatever the journal last said', async () => {
  const rig = await rigFor(demo);
  rig.crash();
  rig.loseRequest = () => true;
  await rig.start();
  expect(lost(rig)).toHaveLength(demo.objects.length);
  expect(rig.beforeStart.filter(({ integrity }) => integrity === 'ok')).toEqual([]);
});

test('a silent link loses exactly its own objects within 2 s, with one alarm and the last known state', async () => {
  const rig = await rigFor(demo);
  await rig.give('route.set', '1-5');
  rig.fail('silent', 'junction');
  await rig.clock.run(2010);
  expect(lost(rig)).toEqual(demo.objects.filter(({ interlocking }) => interlocking === 'AJ').map(({ id }) => id));
  expect(rig.view('1')).toMatchObject({ state: null, lastKnown: { state: { aspect: 'caution' } } });
  await rig.clock.run(3000);
  expect(rig.alarms()).toEqual(['Link to Aldermoor Junction has failed: no answer']);
  expect(await rig.give('route.set', '24-A26')).toMatch(/^confirmed/);
  expect(await rig.give('route.set', '32-14')).toBe('refused: Integrity is lost at track BA');
});

test('one silent station of two is alarmed by itself', async () => {
  const rig = await rigFor(demo);
  rig.loseRequest = (bytes, link) => link === 'junction' && bytes[1] === 2;
  await rig.clock.run(5000);
  expect(rig.alarms()).toEqual(['Aldermoor Junction, station 2 has failed: no answer']);
  expect(rig.view('P1').integrity).toBe('ok');
});

describe('a health bit', () => {
  test('is believed before the rest of its message, so the last known state is not the garbage', async () => {
    const rig = await rigFor(demo);
    const seen = [];
    rig.control.recorder.onChanges(({ objects }) => seen.push(...objects.filter(({ id }) => id === 'Y1')));
    rig.fail('failed', 'TW_YARD');
    await rig.clock.run(20_000);
    expect(seen).toMatchObject([{ integrity: 'lost', lastKnown: { state: { occupied: false } } }]);
    expect(rig.view('GL').integrity).toBe('ok');
    expect(rig.alarms()).toEqual(['Thornwick yard location has failed']);
  });

  test('that is low keeps what it covers lost, even through a fresh recall', async () => {
    const rig = await rigFor(demo);
    rig.fail('failed', 'TW_YARD');
    rig.crash();
    await rig.start();
    expect(rig.view('Y1')).toMatchObject({ integrity: 'lost', lostBecause: 'Thornwick yard location has failed' });
  });

  test('that recovers restores nothing until a whole fresh image has come', async () => {
    const rig = await rigFor(demo);
    rig.fail('failed', 'AJ_WEST');
    await rig.clock.run(300);
    rig.loseRequest = (bytes) => bytes[0] === Header.recall;
    rig.restore('failed', 'AJ_WEST');
    await rig.clock.run(300);
    expect([rig.view('AJ_WEST').state, rig.view('DA').integrity]).toEqual([{ ok: true }, 'lost']);
    rig.loseRequest = () => false;
    await rig.clock.run(600);
    expect(lost(rig)).toEqual([]);
  });

  test('of an axle counter loses that section alone', async () => {
    const rig = await rigFor(demo);
    rig.fail('comms', 'DL');
    await rig.clock.run(300);
    expect([lost(rig), rig.alarms()]).toEqual([
      ['DL', 'DL-AC'],
      ['Track DL has lost communication with its axle counter'],
    ]);
  });
});

describe.each([
  ['both', '101', 'lie', 'undetected', 'invalid', '101 points are indicated both normal and reverse'],
  ['neither', '1', 'aspect', 'changing', 'invalid', 'Signal 1 is not indicated as either at stop or clear'],
  ['sweep-low', 'BA-AC', 'sweep', 'undefined', 'undefined', 'Axle counter BA has an undefined sweep indication'],
  ['ure-high', 'BA-AC', 'ure', 'undefined', 'undefined', 'Axle counter BA has an undefined URE indication'],
])('the invalid combination "%s"', (fault, id, field, meanwhile, afterwards, message) => {
  test('is tolerated for the transition time, each time afresh', async () => {
    const rig = await rigFor(demo);
    for (let round = 0; round < 2; round++) {
      rig.fail(fault, id);
      await rig.clock.run(1800);
      expect(rig.view(id).state[field]).toBe(meanwhile);
      rig.restore(fault, id);
      await rig.clock.run(200);
    }
    expect(rig.alarms()).toEqual([]);
  });

  test('is then shown and alarmed', async () => {
    const rig = await rigFor(demo);
    rig.fail(fault, id);
    await rig.clock.run(2200);
    expect([rig.view(id).state[field], rig.alarms()]).toEqual([afterwards, [message]]);
  });
});

test('an alarm stays until it is both cleared and acknowledged, and an old acknowledgement misses a new alarm', async () => {
  const rig = await rigFor(demo);
  const alarms = () => rig.control.railway.alarms();
  const cycle = async (change) => {
    rig[change]('failed', 'TW_YARD');
    await rig.clock.run(300);
  };
  await cycle('fail');
  const [{ id }] = alarms();
  await cycle('restore');
  expect(alarms()).toMatchObject([{ active: false, acknowledged: false }]);
  await cycle('fail');
  expect(await rig.give('alarm.acknowledge', id)).toMatch(/^refused/);
  expect(await rig.give('alarm.acknowledge', alarms()[0].id, { user: { name: 'v', role: 'viewer' } })).toMatch(
    /^refused/,
  );
  await rig.give('alarm.acknowledge', alarms()[0].id);
  rig.crash();
  await rig.start();
  expect(alarms()).toMatchObject([{ active: true, acknowledged: true }]);
  await cycle('restore');
  expect(alarms()).toEqual([]);
});

test('an alarm that has ended never stands ahead of one that has not', async () => {
  const rig = await rigFor(demo);
  rig.fail('miscount', 'BA');
  rig.fail('failed', 'TW_YARD');
  await rig.clock.run(300);
  rig.restore('failed', 'TW_YARD');
  await rig.clock.run(300);
  expect(rig.alarms()).toEqual(['Axle counter BA has failed', 'Thornwick yard location has failed']);
});
