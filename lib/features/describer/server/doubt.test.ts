import { describe, expect, test } from 'vitest';
import { queriesOf } from '../../../journal/queries';
import { loadSite } from '../../../site/read/folder';
import { loop } from '../../../testing/describer';
import { rigFor } from '../../../testing/rig';
import { DEMO } from '../../../testing/sites';

/** 1A23 has run in, and stands at signal 3. */
async function standing(settings) {
  const rig = await loop(settings);
  await rig.interpose('1', '1A23');
  await rig.give('route.set', '1-3');
  await rig.show('+WT', '+AT', '+MT', '-WT', '-AT');
  return rig;
}

/** Each begins a time in which the railway is not seen, and returns what ends it. */
const gaps = {
  'a failure of the link': (rig) => (rig.fail('silent', 'main'), () => rig.restore('silent', 'main')),
  'a crash': (rig) => (rig.crash(), () => rig.start()),
  'a stop': async (rig) => {
    await Promise.all([rig.control.stop(), rig.clock.run(1000)]);
    rig.crash();
    return () => rig.start();
  },
};

describe.each(Object.entries(gaps))('after %s', (_, begin) => {
  async function through(...steps) {
    const rig = await standing();
    const end = await begin(rig);
    await rig.show(...steps);
    await end();
    await rig.show(1500);
    expect(rig.view('MT').state.occupied).toBe(true);
    return rig.berths();
  }

  test('a description at the entrance, whose train has run on unseen, is kept under an alarm', async () => {
    const rig = await loop();
    await rig.show('+WT');
    for (const how of ['interpose', 'step'])
      rig.control.features.describer.describer.berths.write({
        how,
        out: how === 'step' ? '1' : undefined,
        into: '1',
        description: '1A23',
        by: 'pat',
      });
    await rig.show(500);
    const end = await begin(rig);
    await rig.show(4000, '+MT', '-WT');
    await end();
    await rig.show(15_000);
    expect([rig.berths(), rig.active()]).toEqual([
      ['1 1A23?'],
      expect.arrayContaining(['1A23 is in berth 1, but no train is detected there']),
    ]);
  });

  test('that was short, with nothing moved, a description is trusted', async () => {
    expect(await through(4000)).toEqual(['3 1A23']);
  });

  test('that was short, with a train beyond its signal, it is in doubt', async () => {
    expect(await through(4000, '+BT')).toEqual(['3 1A23?']);
  });

  test('that was long enough for another train to take its place, it is in doubt', async () => {
    expect(await through(15_000)).toEqual(['3 1A23?']);
  });
});

test.each([
  ['was frozen', (clock) => (clock.now += 60_000)],
  ['slept, or its machine was put back and its clock corrected', (clock) => (clock.wallOffset += 60_000)],
])('a description is in doubt after the server %s', async (_, pause) => {
  const rig = await standing();
  pause(rig.clock);
  rig.control.recorder.checkTime();
  expect(rig.berths()).toEqual(['3 1A23?']);
});

test("a failed health bit puts in doubt the descriptions on its location's tracks and in rear of them, and no others", async () => {
  const site = loadSite(DEMO);
  const rig = await rigFor({ ...site, describer: { ...site.describer, gapMs: 500, neighbours: [] } });
  const own = site.berths.filter(({ source, signal }) => signal && !source);
  for (const { id } of own)
    rig.control.features.describer.describer.berths.write({
      how: 'interpose',
      into: id,
      description: '1A23',
      by: 'pat',
    });
  const [, location] = rig.control.railway.network.all('health');
  rig.fail('failed', location.id);
  await rig.clock.run(1200);
  const isLost = (track) => rig.view(track).integrity === 'lost';
  const on = own.filter(({ track }) => isLost(track));
  const inRear = own.filter(({ id }) => site.describer.steps.some(({ from, track }) => from === id && isLost(track)));
  const expected = own.filter((def) => on.includes(def) || inRear.includes(def));
  expect([on.length > 0, expected.length > on.length, own.length > expected.length]).toEqual([true, true, true]);
  rig.restore('failed', location.id);
  await rig.clock.run(1200);
  expect(own.filter(({ id }) => rig.control.railway.parts.berths.view(id).confirmable)).toEqual(expected);
});

test('a description is in doubt after a restart with the clock set back', async () => {
  const rig = await standing();
  rig.crash();
  rig.clock.wallOffset -= 60_000;
  await rig.start();
  expect(rig.berths()).toEqual(['3 1A23?']);
});

describe('a description in doubt', () => {
  async function doubted() {
    const rig = await standing();
    rig.fail('silent', 'main');
    await rig.show(15_000);
    expect(await rig.give('berth.confirm', '3')).toMatch(/^refused: 1A23 cannot be confirmed while integrity is lost/);
    rig.restore('silent', 'main');
    await rig.show(1500);
    return rig;
  }

  test('stays so as it steps, through a restart and in replay, until it is confirmed', async () => {
    const rig = await doubted();
    await rig.give('route.set', '3-EAST');
    await rig.show('+BT', '+ET', '-MT', '-BT');
    rig.crash();
    await rig.start();
    const inDoubt = { description: '1A23', doubt: expect.stringMatching(/trains may have moved/), confirmable: true };
    expect(rig.control.railway.parts.berths.view('EAST')).toMatchObject(inDoubt);
    const queries = queriesOf(rig.store.db);
    const { rows } = queries.log({ kind: 'describer', after: 0, limit: 20 });
    expect(queries.frame({ seq: rows.at(-1).seq }).berths.find(({ id }) => id === 'EAST')).toMatchObject(inDoubt);

    expect(await rig.give('berth.confirm', 'EAST', { was: '2B45' })).toMatch(/^refused: .*now holds 1A23/);
    expect(await rig.give('berth.confirm', 'EAST')).toBe('confirmed: 1A23 is confirmed in berth EAST');
    expect([rig.berths(), await rig.give('berth.confirm', 'EAST')]).toEqual([
      ['EAST 1A23'],
      'refused: 1A23 is not in doubt',
    ]);
  });

  test('is settled by replacing it, or by its meeting the same one put ahead of it', async () => {
    const [replaced, met] = [await doubted(), await doubted()];
    await replaced.give('berth.replace', '3', { description: '2B45' });
    await met.interpose('EAST', '1A23');
    await met.give('route.set', '3-EAST');
    await met.show('+BT', '+ET');
    expect([replaced.berths(), met.berths()]).toEqual([['3 2B45'], ['EAST 1A23']]);
  });
});

test('a whole queue comes into doubt, but not a description that was given just before the link returned', async () => {
  const rig = await loop(['berths: { 1: { ripple: Q }, Q: {} }']);
  for (const each of ['1A01', '1A02']) await rig.interpose('1', each);
  rig.fail('silent', 'main');
  await rig.show(15_000);
  await rig.interpose('2', '2B45');
  rig.restore('silent', 'main');
  await rig.show(1500);
  expect(rig.berths().sort()).toEqual(['1 1A01?', '2 2B45', 'Q 1A02?']);
});

describe('the alarm for a stray description', () => {
  const strays = (rig) => rig.active().filter((message) => / is in berth /.test(message));
  const ALARM = ['1A23 is in berth 3, but no train is detected there'];
  async function stray() {
    const rig = await standing();
    await rig.show('-MT', 5200);
    expect(strays(rig)).toEqual(ALARM);
    return rig;
  }

  test('stands through a restart and a loss of integrity as the same alarm, and clears when the train is detected again', async () => {
    const rig = await stray();
    const id = () => rig.control.railway.alarms().find(({ message }) => message === ALARM[0]).id;
    const first = id();
    rig.crash();
    await rig.start();
    rig.fail('silent', 'main');
    await rig.show(4000);
    expect(strays(rig)).toEqual(ALARM);
    rig.restore('silent', 'main');
    await rig.show(7000);
    expect([strays(rig), id(), await rig.give('berth.confirm', '3')]).toEqual([
      ALARM,
      first,
      'refused: 1A23 cannot be confirmed while no train is detected there',
    ]);
    await rig.show('+MT');
    expect([strays(rig), rig.berths()]).toEqual([[], ['3 1A23']]);
    await rig.show('-MT', 5200);
    expect(strays(rig)).toEqual(ALARM);
  });

  test('follows a new description, and clears when that is cancelled', async () => {
    const rig = await stray();
    await rig.give('berth.replace', '3', { description: '2B45' });
    expect(strays(rig)).toEqual(['2B45 is in berth 3, but no train is detected there']);
    await rig.give('berth.cancel', '3');
    expect(strays(rig)).toEqual([]);
  });

  test('clears when another train runs in, which does not make the description sure', async () => {
    const rig = await stray();
    await rig.give('route.set', '1-3');
    await rig.show('+WT', '+AT');
    expect(strays(rig)).toEqual(ALARM);
    await rig.show('+MT');
    expect([strays(rig), rig.berths()]).toEqual([[], ['3 1A23?']]);
  });

  test('follows the reports of a moving-block train, through a restart', async () => {
    const rig = await loop(['reportMs: 3000', 'berths: { M: { line: L, fromM: 0, toM: 500 } }']);
    const report = (train, line) =>
      rig.control.features.describer.describer.positions.report({ train, line, metres: 5 });
    await rig.interpose('M', '9W01');
    for (const train of ['a', 'b']) report(train, 'L');
    expect(rig.active()).toEqual(['Train b is reported in berth M, which has no room to show it']);
    report('b', undefined);
    await rig.show(100);
    rig.crash();
    await rig.start();
    expect([rig.berths(), rig.active()]).toEqual([['M 9W01?'], []]);
    await rig.show(3000);
    expect(rig.active()).toEqual(['9W01 is in berth M, but its position is not being reported']);
    const standing = rig.control.railway.alarms().filter(({ active }) => active);
    await rig.show(100);
    rig.crash();
    await rig.start();
    expect(rig.control.railway.alarms().filter(({ active }) => active)).toEqual(standing);
    report('a', 'L');
    expect([rig.berths(), rig.active()]).toEqual([['M 9W01'], []]);
  });
});

describe('a placeholder', () => {
  test.each([
    ['a berth', undefined],
    ['a berth with a queue', ['berths: { EAST: { ripple: Q }, Q: {} }']],
  ])('gives way to the description that awaits its train in %s', async (_, settings) => {
    const rig = await loop(settings);
    await rig.give('route.set', '1-3');
    await rig.show('+WT', '+AT', '+MT', '-WT', '-AT');
    const { train } = rig.control.railway.parts.berths.view('3');
    await rig.interpose('EAST', '1A23');
    await rig.give('route.set', '3-EAST');
    await rig.show('+BT', '+ET');
    expect([rig.berths(), rig.control.railway.parts.berths.view('EAST').train, rig.active()]).toEqual([
      ['EAST 1A23'],
      train,
      [],
    ]);
  });

  test('gives way to one that awaits its train at the back of a queue, and otherwise joins the queue', async () => {
    const rig = await loop(['berths: { 3: { ripple: [Q1, Q2] }, Q1: {}, Q2: {} }']);
    const { berths } = rig.control.features.describer.describer;
    berths.move('step', { into: '3', description: '9Z99', by: 'test' });
    await rig.interpose('3', '1A23');
    for (let trains = 0; trains < 2; trains++) berths.placeholder('3');
    expect(rig.berths()).toEqual(['3 9Z99', 'Q1 1A23', 'Q2 *001']);
  });

  test('does not overwrite a train that is standing there, but puts it in doubt under an alarm', async () => {
    const rig = await standing();
    await rig.show('+WT', '+AT', '-WT', '-AT');
    rig.control.features.describer.describer.berths.placeholder('3');
    expect([rig.berths(), rig.alarms()]).toEqual([
      ['3 1A23?'],
      expect.arrayContaining(['An undescribed train has entered berth 3, which holds 1A23']),
    ]);
  });

  test('gives way in berths that are bounded by position', async () => {
    const rig = await loop(['berths: { A: { line: L, fromM: 0, toM: 500 }, B: { line: L, fromM: 500, toM: 900 } }']);
    await rig.interpose('B', '9W01');
    for (const metres of [5, 600, 700])
      rig.control.features.describer.describer.positions.report({ train: 'a', line: 'L', metres });
    expect([rig.berths(), rig.active()]).toEqual([['B 9W01'], []]);
  });
});

test('a power failure steps no description, however far the way is set', async () => {
  const rig = await rigFor(loadSite(DEMO));
  rig.fail('occupied', rig.control.railway.parts.berths.defs.get('11').track);
  await rig.clock.run(5000);
  await rig.give('berth.interpose', '11', { description: '1A23' });
  for (const route of ['11-A13', '21-25']) expect(await rig.give('route.set', route)).toMatch(/^confirmed/);
  await rig.clock.run(3000);
  rig.fail('power', 'TW');
  await rig.clock.run(15_000);
  expect(rig.berths()).toEqual(['11 1A23']);
});
