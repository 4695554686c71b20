import { describe, expect, test } from 'vitest';
import { commands } from '../../railway/commands';
import { loadSite } from '../../site/read/folder';
import { siteOf } from '../../testing/loaded';
import { rigFor } from '../../testing/rig';
import { DEMO, loopFiles } from '../../testing/sites';

const demo = loadSite(DEMO);
const edges = (rig, name) => rig.received.filter((each) => each.name === name).map(({ level }) => level);

describe('a command goes once or not at all', () => {
  test('a route request is one pulse of a second, shown in flight until the field answers', async () => {
    const rig = await rigFor(demo);
    const outcomes = rig.submit('route.set', '1-3');
    expect(rig.view('1-3')).toMatchObject({ pending: ['route.set'], state: { set: false } });
    expect(await rig.outcome(outcomes)).toBe('confirmed: Route 1-3 set');
    expect(outcomes.map(({ status }) => status)).toEqual(['sent', 'confirmed']);
    expect(rig.view('103').state.lie).toBe('reverse');
    const [up, down, more] = rig.received;
    expect([up.name, down.name, more]).toEqual(['1-3RSR', '1-3RSR', undefined]);
    expect(Math.abs(down.at - up.at - 1000)).toBeLessThan(10);
  });

  test('a repeat is told the outcome and does nothing, in flight, afterwards and after a restart', async () => {
    const rig = await rigFor(demo);
    const first = rig.submit('route.set', '1-5', { id: 'x' });
    const during = rig.submit('route.set', '1-5', { id: 'x' });
    expect(await rig.outcome(during)).toBe(await rig.outcome(first));
    await rig.give('route.cancel', '1-5');
    expect(await rig.give('route.set', '1-5', { id: 'x' })).toMatch(/^confirmed/);
    rig.crash();
    await rig.start();
    await rig.give('route.set', '1-5', { id: 'x' });
    expect(await rig.give('route.set', '1-3', { id: 'x' })).toMatch(/^refused: That id was already used/);
    await rig.clock.run(2000);
    expect(edges(rig, '1-5RSR')).toEqual([1, 0]);
  });

  test('a key that the link never carried is not sent when the link returns', async () => {
    const rig = await rigFor(demo);
    rig.fail('silent', 'branch');
    expect(await rig.give('points.reverse', '301')).toMatch(/^failed/);
    rig.restore('silent', 'branch');
    await rig.clock.run(5000);
    expect(rig.view('301').state).toMatchObject({ lie: 'normal', keyed: 'centre' });
    expect(rig.received).toEqual([]);
  });

  test('a key that arrived, though its answer was lost, is found and kept', async () => {
    const rig = await rigFor(demo);
    rig.loseAnswer = () => edges(rig, '301(R)R').length > 0;
    expect(await rig.give('points.reverse', '301')).toMatch(/^failed: .*may or may not have acted/);
    rig.loseAnswer = () => false;
    await rig.clock.run(5000);
    expect(rig.view('301').state).toMatchObject({ lie: 'reverse', keyed: 'reverse' });
    expect(edges(rig, '301(R)R')).toEqual([1]);
  });

  test('of two conflicting requests at one moment, one is set and one refused', async () => {
    const rig = await rigFor(demo);
    const [first, second] = [rig.submit('route.set', '1-7'), rig.submit('route.set', '10-6')];
    expect(await rig.outcome(second)).toBe('refused: Conflicting route 1-7 is being set');
    expect(await rig.outcome(first)).toMatch(/^confirmed/);
  });

  test('a block that comes while a request is being journalled stops it', async () => {
    const rig = await rigFor(demo);
    const request = rig.submit('route.set', '1-5');
    await rig.give('block.apply', '1', { reason: 'Late' });
    expect(await rig.outcome(request)).toMatch(/^refused: Signal 1 is blocked/);
    expect(rig.received).toEqual([]);
  });

  test.each([0, 10, 20, 500])(
    'a cancellation %i ms after a request never waits, and leaves the route unset',
    async (afterMs) => {
      const rig = await rigFor(demo);
      const request = rig.submit('route.set', '1-3');
      await rig.clock.run(afterMs);
      expect(await rig.give('route.cancel', '1-3')).toBe('confirmed: Route 1-3 cancelled');
      expect(await rig.outcome(request)).toMatch(/^failed: Overtaken/);
      await rig.clock.run(2000);
      expect(rig.view('1-3').state.set).toBe(false);
    },
  );
});

describe('every command ends with a reason', () => {
  test.each([
    [[['points.reverse', '103']], 'route.set', '1-5', '103 points keyed reverse'],
    [[['route.set', '1-7']], 'route.set', '10-6', 'Conflicting route 1-7 is set'],
    [[['route.set', '1-5']], 'points.reverse', '103', '103 points are locked by route 1-5'],
    [[['block.apply', 'P2']], 'route.set', '1-5', 'Track P2 is blocked: No reason given'],
    [[['block.apply', 'P2']], 'route.set', '10-4', 'Track P2 is blocked: No reason given'],
    [[['block.apply', '103']], 'route.set', '4-12', '103 points are blocked: No reason given'],
    [[['block.apply', '103']], 'points.reverse', '103', '103 points are blocked: No reason given'],
    [[['block.apply', '1-5']], 'route.set', '1-5', 'Route 1-5 is blocked: No reason given'],
    [[['block.apply', 'Q1B']], 'route.set', '37-Q1B', 'Buffer Q1B is blocked: No reason given'],
    [[], 'route.cancel', '1-5', 'Route 1-5 is not set'],
    [[], 'reset.prepare', 'BA-AC', 'No preparatory reset is available on BA'],
    [[], 'route.set', '101', '"Set route" does not apply to 101 points'],
    [[], 'route.set', '__proto__', 'There is no object "__proto__"'],
    [[], 'constructor', '1-5', 'There is no command "constructor"'],
  ])('after %j, %s %s is refused', async (before, name, target, reason) => {
    const rig = await rigFor(demo);
    for (const command of before) expect(await rig.give(...command)).toMatch(/^confirmed/);
    await rig.clock.run(1100);
    rig.received.length = 0;
    expect(await rig.give(name, target)).toBe(`refused: ${reason}`);
    await rig.clock.run(200);
    expect(rig.received).toEqual([]);
  });

  test("only signallers and supervisors can give any command, but for a maintainer's changeovers", async () => {
    const rig = await rigFor(demo);
    for (const role of ['viewer', 'maintainer', 'instructor']) {
      for (const { name, kinds } of commands()) {
        if (role === 'maintainer' && ['mastership.a', 'mastership.b', 'processor.changeover'].includes(name)) continue;
        const id = demo.objects.find(({ kind }) => kind === kinds[0])?.id ?? 'of a kind that the demo lacks';
        expect(await rig.give(name, id, { user: { name: role, role } })).toBe(
          `refused: The ${role} role cannot give controls`,
        );
      }
    }
    expect(rig.received).toEqual([]);
  });

  test('a route whose points are never detected fails, naming them', async () => {
    const rig = await rigFor(demo);
    rig.fail('undetected', '103');
    expect(await rig.give('route.set', '1-3')).toBe(
      'failed: Route 1-3 is locked, but 103 points are not detected reverse',
    );
  });

  test('a reset whose pulse arrives too short is rejected by the interlocking, and is not tried again', async () => {
    const rig = await rigFor(siteOf(loopFiles({ 'site.yaml': [['firstBit: 1', 'firstBit: 1, responseMs: 1000']] })));
    rig.fail('miscount', 'WT');
    await rig.clock.run(200);
    expect(await rig.give('reset.prepare', 'WT-AC')).toBe('refused: Apply sweep to WT first');
    await rig.give('sweep.apply', 'WT-AC');
    // The network holds up the start of the pulse, and not its end.
    const delays = [];
    rig.loseRequest = (bytes) => void (bytes[0] === 0xfc && delays.push(delays.length === 0 ? 950 : 1));
    rig.requestMs = () => (delays.length === 1 ? delays[0] : 1);
    expect(await rig.give('reset.prepare', 'WT-AC')).toMatch(/^failed: No acceptance/);
    await rig.clock.run(3000);
    const pulse = rig.received.filter(({ name }) => name.includes('PREP'));
    expect(pulse.map(({ name, level }) => `${name.slice(-3)}${level}`)).toEqual(['(R)1', '(N)0', '(R)0', '(N)1']);
    expect([pulse[0].at, pulse[2].at]).toEqual([pulse[1].at, pulse[3].at]);
  });

  test('with no availability or route locking bits, both are worked out from the rest', async () => {
    const rig = await rigFor(siteOf(loopFiles({ 'bits.csv': [[/^.*(RUZK|USR|DGK)\n/gm, '']] })));
    await rig.give('route.set', '1-3');
    expect([rig.view('MT').state.locking, rig.view('1').state.aspect]).toEqual(['route', 'clear']);
    expect(await rig.give('route.set', '2-4')).toBe('refused: Conflicting route 1-3 is set');
    expect(await rig.give('route.set', '3-EAST')).toMatch(/^confirmed/);
  });

  test('inverted bits are read and driven the other way up', async () => {
    const rig = await rigFor(
      siteOf(
        loopFiles({
          'bits.csv': [
            ['name\n', 'name,invert\n'],
            [/(MTKR|1-3RSR)$/gm, '$1,yes'],
          ],
        }),
      ),
    );
    await rig.give('route.set', '1-3');
    await rig.clock.run(1100);
    expect(edges(rig, '1-3RSR')).toEqual([0, 1]);
    expect(rig.view('MT').state.occupied).toBe(false);
    expect(rig.entries().find(({ type }) => type === 'indications').bits).toMatchObject({ MTKR: 0, LTKR: 1 });
  });
});

describe('blocks', () => {
  test('a vital block shows only once it is indicated, and cancels nothing', async () => {
    const rig = await rigFor(demo);
    await rig.give('route.set', '1-5');
    const outcomes = rig.submit('block.apply', 'P2', { reason: 'Broken rail' });
    expect(rig.view('P2').blocks).toEqual([]);
    await rig.outcome(outcomes);
    expect(rig.view('P2').blocks).toEqual([{ reason: 'Broken rail', by: 'pat', at: expect.any(Number), vital: true }]);
    expect(rig.view('1').state.aspect).toBe('caution');
  });

  test('a vital block that the interlocking never took fails, and Signaldesk holds it instead', async () => {
    const rig = await rigFor(demo);
    rig.fail('silent', 'junction');
    expect(await rig.give('block.apply', 'P2')).toMatch(/^failed: .*Signaldesk holds the block$/);
    rig.restore('silent', 'junction');
    await rig.clock.run(2000);
    expect(rig.view('P2').blocks).toMatchObject([{ vital: false }]);
    expect(await rig.give('route.set', '1-5')).toMatch(/^refused: Track P2 is blocked/);
    expect(await rig.give('block.apply', 'P2')).toBe('confirmed: Track P2 blocked in the interlocking');
  });

  test('a block is on disk by the time that it is confirmed', async () => {
    const rig = await rigFor(demo);
    let stored;
    const request = { id: 1, name: 'block.apply', target: '1', user: { name: 'pat', role: 'signaller' } };
    rig.control.dispatcher.submit(
      request,
      ({ status }) => status === 'confirmed' && (stored = rig.store.restore().memory.blocks.has('1')),
    );
    await rig.clock.run(100);
    expect(stored).toBe(true);
  });

  test('when the disk fails the railway is still worked, under an alarm, and the journal catches up', async () => {
    const rig = await rigFor(demo);
    rig.diskError = 'disk is full';
    expect(await rig.give('block.apply', '3')).toMatch(/^confirmed: .*could NOT be stored/);
    expect(await rig.give('route.set', '1-5')).toMatch(/^confirmed/);
    expect(rig.control.railway.alarms()).toMatchObject([
      { priority: 'high', message: expect.stringContaining('disk is full') },
    ]);
    rig.diskError = undefined;
    await rig.clock.run(1500);
    expect(rig.control.railway.alarms()).toMatchObject([{ active: false }]);
    expect(rig.store.restore().memory.blocks.has('3')).toBe(true);
  });
});

test('a disk that hangs neither stretches a pulse nor stops controls', async () => {
  const rig = await rigFor(demo);
  const first = rig.submit('route.set', '1-3');
  await rig.clock.run(50);
  rig.diskMs = 600_000;
  expect(await rig.outcome(first)).toMatch(/^confirmed: .*could NOT be stored/);
  expect(Math.abs(rig.received[1].at - rig.received[0].at - 1000)).toBeLessThan(10);
  expect(await rig.give('route.cancel', '1-3')).toMatch(/^confirmed/);
  expect(rig.alarms()).toEqual(['The journal cannot be written: the disk is not answering']);
});

test('the journal has a command before its control bits, and then the indications and the outcome', async () => {
  const rig = await rigFor(demo);
  await rig.give('area.take', 'KE');
  const from = rig.entries().length;
  await rig.give('route.set', '33-37');
  expect(
    rig
      .entries()
      .slice(from)
      .filter(({ link }) => link !== 'lineside'),
  ).toMatchObject([
    { type: 'command', user: 'pat', from: 'test', name: 'route.set', target: '33-37' },
    { type: 'outcome', status: 'sent' },
    { type: 'controls', bits: { '33-37RSR': 1 } },
    { type: 'indications', bits: { '33-37NLR': 0, '33RGK': 1 } },
    { type: 'outcome', status: 'confirmed' },
  ]);
});

describe('a control that is waiting for its retry', () => {
  test.each([
    ['route.set', '33-37', '33', '33-37RSR'],
    ['points.reverse', '301', '301', '301(R)R'],
  ])('%s %s is withdrawn when %s is blocked', async (name, target, blocked, bit) => {
    const rig = await rigFor(demo);
    rig.fail('silent', 'branch');
    const request = rig.submit(name, target);
    await rig.clock.run(100);
    await rig.give('block.apply', blocked);
    rig.restore('silent', 'branch');
    await rig.clock.run(3000);
    expect(await rig.outcome(request)).toMatch(/^failed: .*withdrawn/);
    expect(edges(rig, bit)).toEqual([]);
  });

  test('is withdrawn by its cancellation, however slow the disk', async () => {
    const rig = await rigFor(demo);
    rig.fail('silent', 'branch');
    rig.submit('route.set', '33-37');
    await rig.clock.run(100);
    rig.restore('silent', 'branch');
    rig.diskMs = 800;
    await rig.give('route.cancel', '33-37');
    expect(edges(rig, '33-37RSR')).toEqual([]);
  });
});

test('a key is not sent to points that lost integrity while it was being journalled', async () => {
  const rig = await rigFor(demo);
  rig.diskMs = 700;
  const request = rig.submit('points.reverse', '203');
  rig.fail('failed', 'TW_YARD');
  expect([await rig.outcome(request), rig.received]).toEqual(['refused: Integrity is lost at 203 points', []]);
});

test('a block on one line of a diamond bars routes over the other, here and in the interlocking', async () => {
  const rig = await rigFor(siteOf(loopFiles({ 'layout.yaml': [['MT: {', 'MT: { crosses: LT,']] })));
  await rig.give('block.apply', 'LT');
  expect([await rig.give('route.set', '1-3'), rig.view('1-3').state.available]).toEqual([
    expect.stringMatching(/^refused: Track LT is blocked/),
    false,
  ]);
});

test('with no route locking bit, a section does not claim to be free of a route that cannot be seen', async () => {
  const files = loopFiles({
    'layout.yaml': [[/$/, 'health:\n  H: { covers: 1 }\n']],
    'bits.csv': [
      [/^.*USR\n/gm, ''],
      [/$/, '1,indication,300,H_OK\n'],
    ],
  });
  const rig = await rigFor(siteOf(files));
  await rig.give('route.set', '1-3');
  rig.fail('failed', 'H');
  await rig.clock.run(200);
  expect(['MT', 'ET'].map((id) => rig.view(id).state.locking)).toEqual(['unknown', 'none']);
});

test('a track that cannot be seen can still be blocked, and nothing is kept to send to it later', async () => {
  const rig = await rigFor(demo);
  rig.fail('silent', 'thornwick');
  await rig.clock.run(2100);
  expect(await rig.give('block.apply', 'DR', { reason: 'Smoke' })).toMatch(/^confirmed: .*by Signaldesk only/);
  rig.restore('silent', 'thornwick');
  await rig.clock.run(2000);
  expect([rig.received, await rig.give('route.set', '21-25')]).toEqual([[], 'refused: Track DR is blocked: Smoke']);
  await rig.give('block.apply', 'DR');
  expect(rig.view('DR').blocks).toMatchObject([{ reason: 'Smoke', vital: true }]);
});
