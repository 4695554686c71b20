import { describe, expect, test } from 'vitest';
import { saveMemory } from '../../journal/snapshot';
import { loadSite } from '../../site/read/folder';
import { siteOf } from '../../testing/loaded';
import { rigFor } from '../../testing/rig';
import { DEMO, LOOP, loopFiles } from '../../testing/sites';

const demo = loadSite(DEMO);
const loop = loadSite(LOOP);

async function protectedRailway() {
  const rig = await rigFor(demo);
  rig.fail('miscount', 'BB');
  const given = [
    ['block.apply', 'P1'],
    ['block.apply', '3'],
    ['sweep.apply', 'DL-AC'],
    ['points.reverse', '201'],
    ['points.normal', '109'],
    ['ure.enable', 'BB-AC'],
    ['route.set', '1-7'],
  ];
  for (const command of given) expect(await rig.give(...command, { reason: 'Work' })).toMatch(/^confirmed/);
  await rig.clock.run(1500);
  rig.received.length = 0;
  return rig;
}
const states = (rig) => rig.control.railway.objects().map(({ id, state }) => ({ id, state }));

test('a restart changes no control bit, and brings every block back with its reason', async () => {
  const rig = await protectedRailway();
  const before = rig.control.railway.objects();
  rig.crash();
  await rig.start();
  expect(rig.received).toEqual([]);
  expect(rig.control.railway.objects()).toEqual(before);
});

test('with no journal, steady controls are adopted from the indications and no bit changes', async () => {
  const rig = await protectedRailway();
  const before = states(rig);
  rig.crash();
  await rig.start({ journal: false });
  // A key is only inferred, so it is believed once every bit has been read again.
  await rig.clock.run(2500);
  expect(rig.received).toEqual([]);
  const hidden = before.filter(({ state }) => state?.locked && state.keyed === 'centre');
  expect(hidden.map(({ id }) => id)).toContain('101');
  expect(states(rig)).toEqual(
    before.map((each) => (hidden.includes(each) ? { ...each, state: { ...each.state, keyed: 'unknown' } } : each)),
  );
  expect(rig.view('P1').blocks).toMatchObject([{ vital: true, by: null }]);
  expect(await rig.give('block.remove', 'P1')).toMatch(/^confirmed/);
});

test('a steady control behind a failed health bit is not guessed, and is adopted when the bit recovers', async () => {
  const rig = await rigFor(demo);
  await rig.give('points.reverse', '203');
  await rig.give('block.apply', 'Y1');
  rig.fail('failed', 'TW_YARD');
  rig.crash();
  rig.received.length = 0;
  await rig.start({ journal: false });
  expect(await rig.give('route.set', '21-25')).toMatch(/^confirmed/);
  rig.restore('failed', 'TW_YARD');
  await rig.clock.run(3500);
  expect(rig.received.map(({ name }) => name)).toEqual(['21-25RSR', '21-25RSR']);
  expect([rig.view('203').state.keyed, rig.view('Y1').blocks.length]).toEqual(['reverse', 1]);
});

describe.each([0, 6, 7, 8, 12, 20, 200])('a crash %i ms into a command', (afterMs) => {
  async function crashDuring(rig, name, target) {
    rig.submit(name, target, { id: 'cut' });
    for (let ms = 0; ms < afterMs; ms++) await rig.clock.run(1);
    rig.crash();
    await rig.clock.run(2000);
    const before = rig.received.length;
    await rig.start();
    await rig.clock.run(4000);
    return rig.received.slice(before).map(({ name: bit, level }) => `${bit}=${level}`);
  }

  test('leaves a key wherever the interlocking had it', async () => {
    const rig = await rigFor(loop);
    expect(await crashDuring(rig, 'points.reverse', '101')).toEqual([]);
    expect(rig.view('101').state.keyed).toBe(rig.simulation.interlocking.points.keys.get('101') ?? 'centre');
  });

  test('returns a reset pulse to rest, and never repeats it', async () => {
    const rig = await rigFor(loop);
    rig.fail('miscount', 'WT');
    await rig.give('sweep.apply', 'WT-AC');
    expect([[], ['WT_PREP_RESET(R)=0', 'WT_PREP_RESET(N)=1']]).toContainEqual(
      await crashDuring(rig, 'reset.prepare', 'WT-AC'),
    );
    expect(rig.view('WT-AC').state).toMatchObject({ awaitingSweep: false, resetAvailable: true });
    const ends = rig.entries().filter(({ id, status }) => id === 'cut' && status !== 'sent');
    expect([[], ['command', 'failed']]).toContainEqual(ends.map(({ type, status }) => status ?? type));
  });
});

test('a block on an object that has left the site is alarmed until someone removes it', async () => {
  const rig = await rigFor(loop);
  await rig.give('block.apply', 'WEST', { reason: 'Flood' });
  rig.crash();
  await rig.start({ with: siteOf(loopFiles({ 'layout.yaml': [['WEST', 'W']], 'bits.csv': [[/WEST/g, 'W']] })) });
  expect(rig.alarms()).toEqual(['WEST is blocked ("Flood", by pat) but is no longer in the site']);
  expect(await rig.give('block.remove', 'WEST')).toMatch(/^confirmed/);
  expect(rig.control.railway.alarms()).toMatchObject([{ active: false }]);
});

test('a failed key is not sent later just because the indications cannot tell whether it arrived', async () => {
  const rig = await rigFor(loop);
  await rig.give('points.normal', '101');
  rig.fail('undetected', '101');
  await rig.clock.run(200);
  rig.fail('silent', 'main');
  expect(await rig.give('points.reverse', '101')).toMatch(/^failed/);
  rig.received.length = 0;
  rig.restore('silent', 'main');
  await rig.clock.run(3000);
  expect(await rig.give('route.set', '3-EAST')).toMatch(/^confirmed/);
  rig.restore('undetected', '101');
  await rig.clock.run(1500);
  expect(rig.received.filter(({ name }) => name.startsWith('101'))).toEqual([]);
  expect(rig.view('101').state).toMatchObject({ lie: 'normal', keyed: 'normal' });
});

test('a journal that is out of date undoes nothing that the interlocking shows, and is alarmed', async () => {
  const rig = await rigFor(loop);
  await rig.give('points.normal', '101');
  rig.diskError = 'disk is full';
  for (const command of [
    ['points.reverse', '101'],
    ['block.apply', 'MT'],
    ['sweep.apply', 'WT-AC'],
  ]) {
    expect(await rig.give(...command, { id: command[0] })).toMatch(/could NOT be stored/);
    expect(await rig.give(...command, { id: command[0] })).toMatch(/could NOT be stored/);
  }
  rig.crash();
  Object.assign(rig, { diskError: undefined, received: [] });
  await rig.start();
  await rig.clock.run(3000);
  expect(rig.received).toEqual([]);
  expect(rig.alarms().sort()).toEqual([
    '101 points: key was found reverse, but the journal had it normal',
    'Axle counter WT: sweep was found applied, but the journal had it normal',
    'Track MT: block was found on, but the journal had it off',
  ]);
});

test('a steady control whose answer is cut off by a clean stop is not put back as it was', async () => {
  const rig = await rigFor(loop);
  await rig.give('block.apply', 'MT');
  rig.received.length = 0;
  rig.loseAnswer = () => rig.received.length > 0;
  rig.submit('block.remove', 'MT');
  while (rig.received.length === 0) await rig.clock.run(1);
  await Promise.all([rig.control.stop(), rig.clock.run(3000)]);
  rig.loseAnswer = () => false;
  await rig.start();
  await rig.clock.run(1000);
  expect(rig.received).toMatchObject([{ name: 'MT_BLK(R)', level: 0 }]);
});

test('a snapshot that the journal works out for itself is the one that the server would have made', async () => {
  const rig = await protectedRailway();
  await Promise.all([rig.control.recorder.journal.stored(), rig.clock.run(10)]);
  const { seq } = rig.store.restore();
  rig.store.write({ entries: [], snapshot: { seq } });
  const saved = rig.store.db.prepare('SELECT memory FROM snapshots WHERE seq = ?').pluck().get(seq);
  expect(JSON.parse(saved)).toEqual(JSON.parse(saveMemory(rig.control.railway.memory)));
});
