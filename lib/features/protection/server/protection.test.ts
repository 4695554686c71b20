import { describe, expect, test } from 'vitest';
import { loadSite } from '../../../site/read/folder';
import { rigFor } from '../../../testing/rig';
import { DEMO } from '../../../testing/sites';

const site = loadSite(DEMO);
const lee = { name: 'lee', role: 'signaller' };
const sam = { name: 'sam', role: 'supervisor' };
const holders = (rig, id) => rig.view(id).blocks.map(({ worksite, holder, by }) => worksite ?? holder ?? by);
const blocked = (rig) => rig.control.railway.objects().flatMap(({ id, blocks }) => (blocks.length > 0 ? id : []));

async function protect(rig, tracks, more = {}) {
  const outcomes = rig.submit('worksite.apply', tracks[0], { tracks, reason: 'Rerailing', holder: 'Kim', ...more });
  await rig.outcome(outcomes);
  return outcomes.at(-1);
}

describe('several blocks', () => {
  test('stand on one object, which is free, in the interlocking too, only when the last has gone', async () => {
    const rig = await rigFor(site);
    await rig.give('area.take', 'AJ');
    await rig.give('block.apply', 'P2', { reason: 'Rail' });
    expect(await rig.give('block.apply', 'P2', { reason: 'Again' })).toMatch(/^refused: .*needs another holder/);
    await rig.give('block.apply', 'P2', { reason: 'Wires', holder: 'Kim' });
    await rig.give('block.apply', 'P2', { reason: 'Police', user: lee });
    rig.crash();
    await rig.start();
    expect(holders(rig, 'P2')).toEqual(['pat', 'Kim', 'lee']);
    expect(await rig.give('block.remove', 'P2', { user: lee, holder: 'Kim' })).toMatch(/controlled by pat/);
    expect(await rig.give('block.remove', 'P2')).toBe(
      'confirmed: Block removed from track P2. It stays blocked for Kim, lee',
    );
    expect(await rig.give('block.remove', 'P2')).toBe(
      'refused: Name the holder of the block to remove from track P2: Kim, lee',
    );
    expect(await rig.give('block.remove', 'P2', { user: lee })).toMatch(/^confirmed/);
    expect(await rig.give('route.set', '1-5')).toBe('refused: Track P2 is blocked: Wires');
    const levels = () => rig.received.flatMap(({ name, level }) => (name === 'P2_BLK(R)' ? level : []));
    expect(levels()).toEqual([1]);
    await rig.give('block.remove', 'P2', { holder: 'kim' });
    expect([levels(), await rig.give('route.set', '1-5')]).toEqual([[1, 0], 'confirmed: Route 1-5 set']);
  });
});

test('another desk cannot make a block its own by applying it again, nor lose one that was found in the interlocking', async () => {
  const rig = await rigFor(site);
  await rig.give('block.apply', 'KD');
  rig.crash();
  await rig.start({ journal: false });
  await rig.give('area.take', 'KE');
  rig.fail('silent', 'branch');
  await rig.clock.run(3000);
  await rig.give('block.apply', 'KU', { holder: 'Kim' });
  rig.restore('silent', 'branch');
  await rig.clock.run(2000);
  await rig.give('block.apply', 'KU', { holder: 'Kim', user: lee });
  expect(await rig.give('block.remove', 'KU', { holder: 'Kim', user: lee })).toMatch(/controlled by pat/);
  const { code } = await protect(rig, ['KD']);
  await rig.give('worksite.lift', 'W1', { code });
  for (const name of ['block.apply', 'block.remove']) await rig.give(name, 'KD', { user: lee });
  expect(rig.view('KD').blocks).toMatchObject([{ holder: 'the interlocking', vital: true }]);
});

describe('a worksite', () => {
  test.each([0, 8, 30])('keeps its vital block from a removal that began %i ms before', async (ms) => {
    const rig = await rigFor(site);
    await rig.give('block.apply', 'DR');
    rig.submit('block.remove', 'DR');
    await rig.clock.run(ms);
    await protect(rig, ['DR']);
    await rig.clock.run(1000);
    expect([holders(rig, 'DR'), [...rig.simulation.interlocking.blocked]]).toEqual([['W1'], ['DR']]);
  });

  test('that is lifted along with another leaves no block that they shared', async () => {
    const rig = await rigFor(site);
    const codes = [(await protect(rig, ['P1', 'DF'])).code, (await protect(rig, ['DF', 'P2'])).code];
    for (const outcomes of codes.map((code, at) => rig.submit('worksite.lift', `W${at + 1}`, { code })))
      await rig.outcome(outcomes);
    expect([blocked(rig), rig.simulation.interlocking.blocked.size]).toEqual([[], 0]);
  });

  test('whose lifting a crash cut short still stands, and is alarmed until it is vital again', async () => {
    const rig = await rigFor(site);
    const { code } = await protect(rig, ['DR']);
    rig.submit('worksite.lift', 'W1', { code });
    while (rig.simulation.interlocking.blocked.size > 0) await rig.clock.run(1);
    rig.crash();
    await rig.start();
    await rig.clock.run(5100);
    expect([holders(rig, 'DR'), rig.alarms()]).toEqual([
      ['W1'],
      ['Worksite W1 is not blocked in the interlocking at DR'],
    ]);
    await rig.give('worksite.renew', 'W1');
    expect(rig.control.railway.alarms()).toMatchObject([{ active: false }]);
  });

  test('blocks every way in together, warns of what is already there, and leaves the line beside it open', async () => {
    const rig = await rigFor(site);
    await rig.give('route.set', '21-25');
    rig.fail('occupied', 'DR');
    await rig.clock.run(300);
    const { status, reason, code } = await protect(rig, ['DR']);
    expect([status, code]).toEqual(['confirmed', expect.stringMatching(/^\w{4}-\w{4}$/)]);
    expect(reason).toMatch(/WARNING: Track DR is occupied. Route 21-25 is set, and blocking does not cancel it/);
    expect(blocked(rig)).toEqual(['DR', '201', '21', '21-25']);
    expect(rig.view('DR').blocks).toMatchObject([{ vital: true, worksite: 'W1', holder: 'Kim' }]);
    expect(rig.view('21-25').state.set).toBe(true);
    await protect(rig, ['P3']);
    expect(await rig.give('points.reverse', '109')).toMatch(/^refused: 109 points are blocked/);
    expect(await rig.give('route.set', '5-11')).toBe('confirmed: Route 5-11 set');
    expect(JSON.stringify(rig.entries())).not.toContain(code.slice(0, 4));
  });

  test('is lifted as a whole by its code, after a restart too, and leaves what others hold', async () => {
    const rig = await rigFor(site);
    await rig.give('block.apply', '1', { reason: 'Lamp' });
    const first = await protect(rig, ['P1', 'DF']);
    const second = await protect(rig, ['DF']);
    rig.crash();
    await rig.start();
    expect(await rig.give('block.remove', 'P1')).toBe(
      'refused: Track P1 belongs to worksite W1, which is lifted as a whole',
    );
    expect(await rig.give('worksite.lift', 'W1', { reason: 'Done' })).toMatch(/^refused: Give its release code/);
    expect(await rig.give('worksite.lift', 'W1', { code: second.code })).toBe(
      'refused: That is not the release code of worksite W1',
    );
    expect(await rig.give('worksite.lift', 'W1', { code: first.code.toLowerCase().replace('-', ' ') })).toMatch(
      /^confirmed: Worksite W1 is lifted. Still blocked/,
    );
    expect([holders(rig, 'P1'), holders(rig, 'DF'), holders(rig, '1')]).toEqual([[], ['W2'], ['pat']]);
    expect([...rig.simulation.interlocking.blocked]).toEqual(['DF']);
    expect(await rig.give('worksite.lift', 'W2', { user: sam })).toMatch(/^refused: .*or a reason/);
    expect(await rig.give('worksite.lift', 'W2', { user: sam, reason: 'Code lost' })).toBe(
      'confirmed: Worksite W2 is lifted',
    );
    expect([blocked(rig), rig.simulation.interlocking.blocked.size]).toEqual([['1'], 0]);
    expect((await protect(rig, ['P1'])).reason).toMatch(/^Worksite W3/);
  });

  test('is held by Signaldesk while the link is down, is made vital later, and is never half lifted', async () => {
    const rig = await rigFor(site);
    rig.fail('silent', 'branch');
    await rig.clock.run(3000);
    const { reason, code } = await protect(rig, ['BA', 'BB']);
    expect(reason).toMatch(/Integrity is lost at BB.*does not show the blocks on BB/);
    rig.restore('silent', 'branch');
    await rig.clock.run(2000);
    expect(await rig.give('worksite.renew', 'W1')).toMatch(/^confirmed/);
    const before = blocked(rig);
    rig.fail('deaf', 'branch');
    expect(await rig.give('worksite.lift', 'W1', { code })).toBe(
      'failed: Worksite W1 is still in force: the interlocking did not release BB',
    );
    rig.restore('deaf', 'branch');
    await rig.clock.run(1000);
    expect([blocked(rig), [...rig.simulation.interlocking.blocked].sort()]).toEqual([before, ['BA', 'BB']]);
  });

  test('that is repeated is applied once, and tells the same code', async () => {
    const rig = await rigFor(site);
    const [first, again] = [await protect(rig, ['P1'], { id: 'x' }), await protect(rig, ['P1'], { id: 'x' })];
    expect([again, rig.control.railway.centre.worksites.length]).toEqual([first, 1]);
    expect((await protect(rig, ['P1', '101'])).reason).toBe('There is no track "101"');
  });

  test('behind an automatic signal reaches back to a controlled one, and says what a block cannot stop', async () => {
    const rig = await rigFor(site);
    expect((await protect(rig, ['DM'])).reason).toMatch(/Signal A13 is automatic.*on the ground/);
    expect(blocked(rig)).toEqual(expect.arrayContaining(['A13', '11', '11-A13']));
    expect((await protect(rig, ['DB'])).reason).toMatch(
      /Signal A1 is automatic.*Replace it to stop. Trains can come from beyond DA/,
    );
  });
});

test('a route set into a worksite, and a train that comes in by it, are alarmed', async () => {
  const rig = await rigFor(site);
  const standing = () => rig.control.railway.alarms().flatMap(({ active, message }) => (active ? message : []));
  await rig.give('route.set', '1-5');
  const { code } = await protect(rig, ['P2']);
  expect(standing()).toEqual(['Worksite W1 has a route set into it: 1-5']);
  rig.fail('occupied', 'P2');
  await rig.clock.run(500);
  expect(standing()).toContain('Worksite W1 is occupied at P2');
  await rig.give('worksite.lift', 'W1', { code });
  expect(standing().filter((message) => /Worksite/.test(message))).toEqual([]);
});
