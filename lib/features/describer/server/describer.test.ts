import { describe, expect, test } from 'vitest';
import { queriesOf } from '../../../journal/queries';
import { checkSite } from '../../../site/check';
import { loadSite } from '../../../site/read/folder';
import { filesWith, loop } from '../../../testing/describer';
import { rigFor } from '../../../testing/rig';
import { DEMO, readerOf } from '../../../testing/sites';

describe('a description', () => {
  test('steps the way that the points lie, leaves with its train, and has a history in the log and replay', async () => {
    const rig = await loop();
    await rig.interpose('1', '1A23');
    for (const route of ['1-5', '5-EAST']) await rig.give('route.set', route);
    await rig.show('+WT', '+AT');
    expect(rig.berths()).toEqual(['1 1A23']);
    await rig.show('+LT');
    expect(rig.berths()).toEqual(['5 1A23']);
    await rig.show('-WT', '-AT', '+BT', '+ET', '-LT', '-BT');
    expect(rig.control.railway.parts.berths.trains()[0].history.map(({ berth }) => berth)).toEqual(['1', '5', 'EAST']);
    await rig.show('-ET', 5200);
    expect([rig.berths(), rig.alarms()]).toEqual([[], []]);

    const queries = queriesOf(rig.store.db);
    const rows = queries.log({ kind: 'describer', after: 0, limit: 10 }).rows;
    expect(rows.map(({ text }) => text)).toEqual([
      '1A23 interposed in berth 1, by pat',
      '1A23 stepped from berth 1 into berth 5',
      '1A23 stepped from berth 5 into berth EAST',
      '1A23 stepped from berth EAST, and has left',
    ]);
    const replayed = rows.map(({ seq }) =>
      queries.frame({ seq }).berths.flatMap(({ id, description }) => (description ? id : [])),
    );
    expect(replayed).toEqual([['1'], ['5'], ['EAST'], []]);
  });

  test.each([
    ['the track beyond a clear signal', true, ['+AT', '-AT', '+AT', '-AT']],
    ['the track beyond a signal at stop', false, ['+AT', '-AT', '+AT', 8000, '-AT']],
    ['its own track', true, ['-WT', '+WT']],
    ['its own track, with the next one failed', false, ['-WT', 100, '+AT', 3000, '+WT', '-WT', '+WT']],
    ['a track further on', true, ['+MT', '-MT']],
  ])('is not stepped by a flicker of %s', async (_, clear, steps) => {
    const rig = await loop();
    await rig.interpose('1', '1A23');
    if (clear) await rig.give('route.set', '1-3');
    await rig.show('+WT', 3000, ...steps, 6000);
    expect(rig.entries().filter(({ type, how }) => type === 'berth' && how !== 'interpose')).toEqual([]);
  });

  test('that a long failure has stepped is stepped back when that clears', async () => {
    const rig = await loop();
    await rig.interpose('1', '1A23');
    await rig.give('route.set', '1-3');
    await rig.show('+WT', '+AT', 5200);
    expect(rig.berths()).toEqual(['3 1A23']);
    await rig.show('-AT');
    expect(rig.berths()).toEqual(['1 1A23']);
  });

  test.each([
    ['a signal at stop', ['+WT', 3000, '+AT', '+MT']],
    ['a track that has failed', ['+AT', 3000, '+WT', 3000, '-WT', 5200]],
  ])('follows a train that is authorised past %s', async (_, steps) => {
    const rig = await loop();
    await rig.interpose('1', '1A23');
    await rig.show(...steps);
    expect(rig.berths()).toEqual(['3 1A23']);
  });

  test('stays with a waiting train while another crosses in front of it, and goes with one that changes ends', async () => {
    const rig = await loop();
    await rig.interpose('1', '1A23');
    await rig.give('route.set', '1-3');
    await rig.show('+WT', '+AT', '+MT', '-WT', '-AT');
    await rig.interpose('2', '2B45');
    await rig.give('route.set', '2-6');
    await rig.show('+ET', '+BT', '+LT', '-ET', '-BT');
    expect(rig.berths()).toEqual(['3 1A23', '6 2B45']);
    await rig.give('route.set', '4-WEST');
    await rig.show('+AT', '+WT');
    expect(rig.berths()).toEqual(['6 2B45', 'WEST 1A23']);
  });

  test('survives a restart, is last known while its track is unseen, and is doubted if its train has gone meanwhile', async () => {
    const rig = await loop();
    await rig.interpose('1', '1A23');
    await rig.give('route.set', '1-3');
    await rig.show('+WT', '+AT', '+MT', '-WT', '-AT');
    rig.crash();
    await rig.start();
    expect(rig.berths()).toEqual(['3 1A23']);
    rig.fail('silent', 'main');
    await rig.show(3000, '-MT');
    expect(rig.berths()).toEqual(['3 1A23?']);
    rig.restore('silent', 'main');
    await rig.show(7000);
    expect([rig.berths(), rig.alarms()]).toEqual([
      ['3 1A23?'],
      expect.arrayContaining(['1A23 is in berth 3, but no train is detected there']),
    ]);
  });
});

test('an undescribed train gets a placeholder, and an alarm until that is replaced', async () => {
  const rig = await loop();
  await rig.give('route.set', '1-3');
  await rig.show('+WT', '+AT', '+MT');
  expect([rig.berths(), rig.active()]).toEqual([
    ['3 *001'],
    ['An undescribed train stepped into berth 3, and is shown as *001'],
  ]);
  const { train } = rig.control.railway.parts.berths.view('3');
  rig.crash();
  await rig.start();
  expect(rig.active()).toHaveLength(1);
  expect(await rig.give('berth.replace', '3', { description: '6F01' })).toBe('confirmed: *001 is now 6F01, in berth 3');
  expect([rig.control.railway.parts.berths.view('3').train, rig.active()]).toEqual([train, []]);
});

test('commands are checked, and a description is never lost in silence', async () => {
  const rig = await loop();
  await rig.give('area.take', 'WC');
  await rig.interpose('3', '9Z99');
  for (const [name, target, more, refusal] of [
    ['berth.interpose', '3', { description: '1A23' }, 'Berth 3 holds 9Z99. Replace or cancel that'],
    ['berth.interpose', '1', { description: '1A2' }, 'A description is four letters, digits or signs, with no space'],
    ['berth.interpose', 'X', { description: '1A23' }, 'There is no berth "X"'],
    ['berth.cancel', '1', {}, 'Berth 1 is empty'],
    ['berth.cancel', '3', { was: '1A23' }, 'Berth 3 now holds 9Z99, not 1A23'],
    ['berth.cancel', '3', { user: { name: 'lee', role: 'signaller' } }, 'Wattle Creek is controlled by pat'],
    ['berth.cancel', '3', { user: { name: 'max', role: 'maintainer' } }, 'The maintainer role cannot give controls'],
  ])
    expect(await rig.give(name, target, more)).toBe(`refused: ${refusal}`);
  await rig.interpose('1', '1A23');
  await rig.give('route.set', '1-3');
  await rig.show('+WT', '+AT', '+MT');
  expect([rig.berths(), rig.alarms()]).toEqual([['3 1A23'], ['1A23 has overwritten 9Z99 in berth 3']]);
});

test('ripple berths queue trains, and move up as each goes', async () => {
  const rig = await loop(['berths: { 1: { ripple: [Q1, Q2] }, Q1: {}, Q2: {} }']);
  await rig.interpose('Q2', '1A01');
  for (const each of ['1A02', '1A03']) await rig.interpose('1', each);
  expect(await rig.interpose('1', '1A04')).toMatch(/its queue is full/);
  await rig.give('berth.cancel', 'Q1');
  expect(rig.berths()).toEqual(['1 1A01', 'Q1 1A03']);
  await rig.give('route.set', '1-3');
  await rig.show('+WT', '+AT', '+MT');
  expect(rig.berths()).toEqual(['1 1A03', '3 1A01']);
});

test("a site's own steps replace those derived from a berth", async () => {
  const rig = await loop([
    'without: 5',
    'berths: { YARD: {} }',
    'steps: [{ from: 1, to: YARD, track: AT, signal: 1, route: 1-5, reverse: 101 }]',
  ]);
  await rig.interpose('1', '1A23');
  await rig.give('route.set', '1-3');
  await rig.show('+WT', '+AT', '+MT', '-WT', '-AT', '-MT');
  expect(rig.berths()).toEqual(['1 1A23']);
  await rig.give('route.set', '1-5');
  await rig.show('+WT', '+AT', '+LT');
  expect(rig.berths()).toEqual(['YARD 1A23']);
});

test('berths that are bounded by position follow the reports of a moving-block system', async () => {
  const spans = [0, 500, 1000].map((fromM, at) => `M${at}: { line: Down, fromM: ${fromM}, toM: ${fromM + 500} }`);
  const rig = await loop(['reportMs: 3000', `berths: { ${spans.join(', ')} }`]);
  const at = (train, metres) => {
    rig.control.features.describer.describer.positions.report({
      train,
      line: metres === undefined ? undefined : 'Down',
      metres,
    });
    return rig.berths();
  };
  await rig.interpose('M0', '9W01');
  expect([at('a', 20), at('a', 505), at('a', 520), at('a', 495)]).toEqual([
    ['M0 9W01'],
    ['M0 9W01'],
    ['M1 9W01'],
    ['M1 9W01'],
  ]);
  expect([at('b', 100), at('b', 600)]).toEqual([
    ['M0 *001', 'M1 9W01'],
    ['M0 *001?', 'M1 9W01'],
  ]);
  expect([at('a', 1400), at('b', 610), at('a', undefined)]).toEqual([
    ['M0 *001?', 'M2 9W01'],
    ['M1 *001', 'M2 9W01'],
    ['M1 *001'],
  ]);
  await rig.clock.run(3100);
  expect([rig.berths(), rig.alarms()]).toEqual([
    ['M1 *001?'],
    expect.arrayContaining(['*001 is in berth M1, but its position is not being reported']),
  ]);
  expect(at('b', 620)).toEqual(['M1 *001']);
  expect([at('c', 520), at('b', 9000)]).toEqual([['M1 *001'], ['M1 *001?']]);
  expect(rig.alarms()).toContain('Train c is reported in berth M1, which has no room to show it');
});

test("the demo's neighbour announces a train, hands it over, and keeps its descriptions as last known while it is silent", async () => {
  const rig = await rigFor(loadSite(DEMO), { trains: true });
  await rig.clock.run(1000);
  const [carrick] = rig.neighbours;
  const first = rig.simulation.traffic.plans.find(({ name }) => name.startsWith('Down stopper')).description;
  const [next] = rig.simulation.traffic.approaching('A1', 60);
  expect(rig.berths()).toEqual([`A1 ${first}`, `C103 ${next}`]);
  expect(await rig.give('berth.cancel', 'C103')).toMatch(/^refused: Berth C103 is carrick's/);
  await rig.give('berth.interpose', '12', { description: '5X55' });
  await rig.clock.run(100);
  expect(carrick.berths.get('12')).toBe('5X55');
  rig.fail('silent', 'carrick');
  rig.simulation.speed = 0;
  await rig.clock.run(8500);
  expect([rig.berths(), rig.alarms()]).toEqual([
    [`A1 ${first}?`, '12 5X55', `C103 ${next}?`],
    ['Describer link to Carrick has failed: it is not answering'],
  ]);
  rig.restore('silent', 'carrick');
  await rig.clock.run(2000);
  expect(rig.berths()).toEqual([`A1 ${first}`, '12 5X55', `C103 ${next}`]);
});

test.each([
  ['berths: { 1: { ripple: Q1 } }', /ripple berth Q1 must be listed/],
  ['berths: { COUT: {} }', /is not STIN or COUT/],
  ['berths: { A: { line: L, fromM: 5, toM: 1 } }', /a greater toM/],
  ['berths: { A: { line: L, fromM: 0, toM: 9 }, B: { line: L, fromM: 8, toM: 20 } }', /overlaps berth A/],
  ['steps: [{ from: 1, to: 99, track: AT }]', /there is no berth 99/],
  ['steps: [{ from: 1, to: 3, track: XT }]', /there is no track XT/],
  ['neighbours: { n: { transmit: 1 } }', /one of tcp, listen and serial/],
  ['neighbours: { n: { tcp: 127.0.0.1:10001, transmit: 1 } }', /link main already uses/],
  ['neighbours: { n: { serial: x, transmit: [1, 3], names: { 3: "0001" } } }', /would both be 0001/],
  ['neighbours: { n: { serial: x, transmit: 1, receive: 1 } }', /listed twice/],
  ['neighbours: { n: { serial: x, transmitOnly: true, receive: 1 } }', /only transmit berths/],
  ['feeds: { f: { areas: { AN: {} } } }', /one of stomp and recording/],
  ['feeds: { f: { recording: r, areas: { AN: { sop: layout.yaml } } } }', /not valid JSON/],
  ['stepz: []', /unknown setting/],
])('the setting %s is reported', (line, fault) => {
  expect(checkSite(readerOf(filesWith([line]))).problems).toMatchObject([
    { severity: 'error', message: expect.stringMatching(fault) },
  ]);
});
