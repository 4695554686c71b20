import { describe, expect, test } from 'vitest';
import { concerns } from '../../../railway/alarms/concern';
import { checkSite } from '../../../site/check';
import { loadSite } from '../../../site/read/folder';
import { rigFor, signaller as pat } from '../../../testing/rig';
import { DEMO, loopFiles, readerOf } from '../../../testing/sites';
import { handoverOf } from '../handover';

const site = loadSite(DEMO);
const lee = { name: 'lee', role: 'signaller' };
const sam = { name: 'sam', role: 'supervisor' };

async function centre() {
  const rig = await rigFor(site);
  const leave = Object.fromEntries([pat, lee, sam].map(({ name }) => [name, rig.control.arrive(name)]));
  await rig.give('area.take', 'AJ');
  await rig.give('area.take', 'TW', { user: lee });
  const area = (id) => rig.control.railway.centre.areas.find((each) => each.id === id);
  const handover = (id) => handoverOf(area(id), rig.control.railway, rig.control.railway.alarms());
  return { rig, leave, area, handover };
}

describe('areas', () => {
  test('are listed, or else are one to an interlocking, and take in its override', () => {
    expect(site.areas.map(({ id, interlockings }) => `${id}: ${interlockings}`)).toEqual([
      'AJ: AJ,LS',
      'TW: TW,TO',
      'KE: KE',
    ]);
  });

  test.each([
    ['A: { interlockings: XX }', 'there is no interlocking XX'],
    ['A: { interlockings: WC }\n  B: { interlockings: WC }', 'WC is already in area A'],
  ])('that are wrongly listed are reported: %s', (entry, fault) => {
    const files = loopFiles({ 'site.yaml': [[/$/, `areas:\n  ${entry}\n`]] });
    expect(checkSite(readerOf(files)).problems).toMatchObject([{ message: expect.stringContaining(fault) }]);
  });

  test('are worked by their own desk alone, even against a supervisor', async () => {
    const { rig } = await centre();
    for (const user of [lee, sam]) {
      for (const [name, target] of [
        ['route.set', '7-11'],
        ['points.reverse', '101'],
        ['signal.replace', 'A1'],
        ['area.take', 'AJ'],
      ])
        expect(await rig.give(name, target, { user })).toBe('refused: Aldermoor Junction is controlled by pat');
    }
    expect(rig.received).toEqual([]);
    expect(await rig.give('route.setLong', '5', { routes: ['5-11', '11-A13', '21-25'] })).toMatch(
      /^refused: Route 21-25: Thornwick is controlled by lee/,
    );
    expect(await rig.give('route.set', '21-25', { user: lee })).toBe('confirmed: Route 21-25 set');
  });

  test('that two desks race for go to one, as does an object that two windows race for', async () => {
    const { rig } = await centre();
    const race = (...entries) =>
      Promise.all(entries.map((each) => rig.submit(...each))).then(async (lists) => [
        await rig.outcome(lists[0]),
        await rig.outcome(lists[1]),
      ]);
    expect(await race(['area.take', 'KE', { user: lee }], ['area.take', 'KE'])).toEqual([
      'confirmed: You control Kestle',
      'refused: Kestle is controlled by lee',
    ]);
    expect(await race(['route.set', '7-11'], ['route.set', '7-11'])).toEqual([
      'confirmed: Route 7-11 set',
      'refused: "Set route" is still in progress on route 7-11',
    ]);
    expect(await race(['points.reverse', '103'], ['points.normal', '103'])).toEqual([
      'confirmed: 103 points keyed reverse',
      expect.stringMatching(/^refused: The same control is still being sent/),
    ]);
    expect(rig.received.filter(({ name, level }) => name === '7-11RSR' && level)).toHaveLength(1);
  });

  test('are handed over only once all that is in force has been seen', async () => {
    const { rig, area, handover } = await centre();
    rig.fail('miscount', 'BA');
    rig.fail('lamp', '3');
    await rig.clock.run(3000);
    for (const [name, target] of [
      ['block.apply', 'P1'],
      ['sweep.apply', 'BA-AC'],
      ['ure.enable', 'BA-AC'],
      ['points.reverse', '105'],
      ['route.set', '6-12'],
      ['fleet.on', '6'],
    ])
      expect(await rig.give(name, target, { reason: 'Rail' })).toMatch(/^confirmed/);
    expect(await rig.give('area.accept', 'AJ', { user: lee, seen: handover('AJ').seen })).toMatch(
      /has not been offered to you/,
    );
    expect(await rig.give('area.offer', 'AJ', { to: 'nobody' })).toMatch(/^refused: .*lee, sam$/);
    await rig.give('area.offer', 'AJ', { to: 'LEE' });
    const { inForce, alarms, seen } = handover('AJ');
    expect(inForce.map(({ text }) => text)).toEqual([
      'Track P1 blocked: Rail',
      'Axle counter BA sweep applied, URE enabled',
      '105 points keyed reverse',
      'Signal 6 fleeting route 6-12',
    ]);
    expect(alarms.map(({ message }) => message)).toContain('Signal 3 has a lamp failure');
    await rig.give('points.reverse', '106');
    for (const stale of [seen, undefined])
      expect(await rig.give('area.accept', 'AJ', { user: lee, seen: stale })).toMatch(
        /^refused: .*Read its handover again/,
      );
    expect(area('AJ').holder).toBe('pat');
    expect(await rig.give('area.accept', 'AJ', { user: lee, seen: handover('AJ').seen })).toBe(
      'confirmed: You control Aldermoor Junction',
    );
    expect(area('AJ')).toMatchObject({ holder: 'lee', offeredTo: null });
    expect(await rig.give('points.centre', '105')).toMatch(/controlled by lee/);
    expect(rig.view('6').state.fleeting).toBe('6-12');
  });

  test('are taken by force by a supervisor, with a reason that is logged', async () => {
    const { rig, area } = await centre();
    expect(await rig.give('area.force', 'AJ', { user: lee, reason: 'Mine' })).toMatch(/^refused: Only a supervisor/);
    expect(await rig.give('area.force', 'AJ', { user: sam, reason: ' ' })).toBe('refused: Give a reason');
    await rig.give('area.force', 'AJ', { user: sam, reason: 'Taken ill' });
    expect(area('AJ').holder).toBe('sam');
    expect(rig.entries()).toContainEqual({
      type: 'area',
      area: 'AJ',
      how: 'forced',
      by: 'sam',
      was: 'pat',
      reason: 'Taken ill',
    });
  });

  test("are alarmed once their desk's last window has gone, and stay its own through a restart", async () => {
    const { rig, leave, area } = await centre();
    const second = rig.control.arrive('pat');
    leave.pat();
    rig.clock.advance(16_000);
    await rig.clock.run(6000);
    const gone = () =>
      rig.control.railway
        .alarms()
        .filter(({ id, active }) => id.startsWith('area:') && active)
        .map(({ message }) => message);
    expect(gone()).toEqual([]);
    second();
    await rig.clock.run(14_000);
    expect(gone()).toEqual([]);
    await rig.clock.run(1100);
    expect(gone()).toEqual(['Aldermoor Junction has lost its desk: pat is not connected']);
    await rig.give('area.force', 'AJ', { user: lee, reason: 'Nobody there' });
    expect([gone(), area('AJ').holder]).toEqual([[], 'lee']);

    rig.crash();
    await rig.start();
    expect(['AJ', 'TW', 'KE'].map((id) => area(id).holder)).toEqual(['lee', 'lee', null]);
    await rig.clock.run(15_000);
    expect(gone()).toHaveLength(2);
    rig.control.arrive('lee');
    expect(gone()).toEqual([]);
  });

  test('that are free are lent to a program for as long as it is connected', async () => {
    const { rig, leave, area } = await centre();
    expect(await rig.give('route.cancel', '31-33', { user: sam })).toMatch(/^refused/);
    expect(area('KE').terms).toBe('free');
    await rig.give('route.set', '31-33', { user: sam });
    expect(area('KE')).toMatchObject({ holder: 'sam', terms: 'borrowed' });
    expect(await rig.give('route.cancel', '31-33')).toBe('refused: Kestle is controlled by sam');
    leave.sam();
    const outcomes = rig.submit('route.setLong', '33', { routes: ['33-37', '37-Q1B'], user: lee });
    leave.lee();
    expect([await rig.outcome(outcomes), area('KE').terms]).toEqual([expect.stringMatching(/^confirmed/), 'free']);
    expect(await rig.give('route.cancel', '31-33')).toMatch(/^confirmed/);
  });

  test("decide whose an alarm is, and one that no desk is watching is everyone's", async () => {
    const { rig } = await centre();
    const { railway } = rig.control;
    for (const signal of ['3', '21', '31']) rig.fail('lamp', signal);
    await rig.clock.run(2500);
    const sounding = (user) =>
      railway
        .alarms()
        .flatMap((alarm) => (concerns(alarm, railway.centre, user) ? alarm.object : []))
        .sort();
    expect([pat, lee, sam].map(sounding)).toEqual([
      ['3', '31'],
      ['21', '31'],
      ['21', '3', '31'],
    ]);
    const { id } = railway.alarms().find(({ object }) => object === '21');
    expect(await rig.give('alarm.acknowledge', id)).toBe('refused: That alarm is in an area that lee controls');
    expect(await rig.give('alarm.acknowledge', id, { user: lee })).toMatch(/^confirmed/);
  });
});

test('an area whose desk has gone can be stopped by any signaller, and one taken by force says from whom', async () => {
  const { rig, leave, area } = await centre();
  expect(await rig.give('area.stop', 'TW')).toMatch(/^refused/);
  leave.lee();
  await rig.clock.run(16_000);
  expect(await rig.give('area.take', 'TW')).toMatch(/Take it by force$/);
  expect(await rig.give('area.stop', 'TW')).toMatch(/^confirmed/);
  await rig.give('area.force', 'AJ', { user: sam, reason: 'Unwell' });
  expect(area('AJ').forced).toEqual({ from: 'pat', reason: 'Unwell' });
});

test('a simulated railway that is started afresh raises no alarm of sequence', async () => {
  const rig = await rigFor(site);
  rig.control.features.alarms.simulatorRestarting();
  rig.fail('occupied', 'P2');
  await rig.clock.run(10_000);
  expect(rig.alarms()).toEqual([]);
  rig.fail('occupied', 'DQ');
  await rig.clock.run(3000);
  expect(rig.alarms()).toEqual(['Track DQ was occupied out of sequence']);
});
