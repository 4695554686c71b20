import { copyFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished as cleanUp, test } from 'vitest';
import { JournalStore } from '../../../journal/store';
import { loadSite } from '../../../site/read/folder';
import { siteOf } from '../../../testing/loaded';
import { rigFor } from '../../../testing/rig';
import { DEMO, LOOP, loopFiles, scratch } from '../../../testing/sites';
import { until } from '../../../testing/until';
import { isCopy } from './journal-age';

const [demo, loop] = [loadSite(DEMO), loadSite(LOOP)];
const frame = demo.objects.find(({ type }) => type === 'groundFrame').id;
const override = demo.objects.find(({ type }) => type === 'override').id;

async function all(rig, commands) {
  for (const command of commands) expect(await rig.give(...command.split(' ')), command).toMatch(/^confirmed/);
  await rig.clock.run(1500);
}

/** Gives some commands, takes a backup, gives more, and starts again from the backup. */
async function putBack(site, before, since, { copy = false } = {}) {
  const rig = await rigFor(site);
  await all(rig, before);
  const backup = join(scratch(cleanUp), 'journal.sqlite');
  rig.store.db.prepare('VACUUM INTO ?').run(backup);
  await all(rig, since);
  rig.crash();
  Object.assign(rig, { store: new JournalStore(backup), received: [] });
  await rig.start({ copy });
  await rig.clock.run(3000);
  return rig;
}
const moves = (rig) => rig.received.map(({ name, level }) => `${name}=${level}`);
const standing = (rig) => rig.control.railway.alarms().flatMap(({ active, message }) => (active ? message : []));

describe('a journal older than the railway moves nothing, and is alarmed, when since then', () => {
  test.each([
    ['a key was turned', loop, ['points.reverse 101'], ['points.normal 101'], 'key was found normal'],
    ['a key was centred', loop, ['points.reverse 101'], ['points.centre 101'], 'key was found centre'],
    ['a key was applied', loop, [], ['points.normal 101'], 'key was found normal'],
    ['sweep was applied', loop, [], ['sweep.apply WT-AC'], 'sweep was found applied'],
    ['sweep was removed', loop, ['sweep.apply WT-AC'], ['sweep.remove WT-AC'], 'sweep was found normal'],
    ['URE was enabled', loop, [], ['ure.enable WT-AC'], 'URE was found enabled'],
    ['URE was removed', loop, ['ure.enable WT-AC'], ['ure.remove WT-AC'], 'URE was found disabled'],
    ['a block was applied', loop, [], ['block.apply MT'], 'block was found on'],
    ['a block was removed', loop, ['block.apply MT'], ['block.remove MT'], 'block was found off'],
    ['a frame was released', demo, [], [`release.give ${frame}`], 'release was found released'],
    ['a frame was locked', demo, [`release.give ${frame}`], [`release.withdraw ${frame}`], 'release was found locked'],
    ['signals were put on', demo, [], [`override.signalsOn ${override}`], 'switch was found SIGNALS ON'],
    [
      'signals were restored',
      demo,
      [`override.signalsOn ${override}`],
      [`override.normal ${override}`],
      'switch was found normal',
    ],
  ])('%s', async (_, site, before, since, alarm) => {
    const rig = await putBack(site, before, since);
    expect(moves(rig)).toEqual([]);
    expect(rig.alarms()).toContainEqual(expect.stringContaining(alarm));
  });
});

describe('a key that a route hides', () => {
  const hidden = (options) => putBack(loop, [], ['points.normal 101', 'route.set 1-3'], options);

  test('is not released, and is found once the route has gone', async () => {
    const rig = await hidden();
    await all(rig, ['route.cancel 1-3']);
    await rig.clock.run(3000);
    expect(moves(rig)).toEqual(['1-3UNR=1', '1-3UNR=0']);
    expect(rig.alarms()).toEqual(['101 points: key was found normal, but the journal had it centre']);
  });

  test('is unknown from a copy, and is not sent for the sake of another key until a signaller has settled it', async () => {
    const rig = await hidden({ copy: true });
    expect(rig.view('101').state.keyed).toBe('unknown');
    expect(standing(rig)).toEqual([expect.stringMatching(/^101 points: key may be centre.*journal is a copy/)]);
    expect(await rig.give('points.reverse', '102')).toMatch(/^refused: .* shares .* with the key of 101 points/);
    await all(rig, ['points.normal 101', 'points.reverse 102']);
    expect([moves(rig).sort(), standing(rig)]).toEqual([['102(C)R=0', '102(R)R=1'], []]);
  });

  test('stays in doubt through a further restart', async () => {
    const rig = await hidden({ copy: true });
    rig.crash();
    await rig.start();
    expect(await rig.give('points.reverse', '102')).toMatch(/^refused: This control shares a byte/);
  });

  test('stays in doubt if the server dies before it has heard the field', async () => {
    const rig = await putBack(loop, ['route.set 1-3'], []);
    rig.crash();
    rig.loseRequest = () => true;
    await rig.start({ copy: true });
    rig.crash();
    rig.loseRequest = () => false;
    await rig.start();
    expect(await rig.give('points.reverse', '102')).toMatch(/^refused: This control shares a byte/);
  });

  test('never stands in the way of a block, which Signaldesk then holds', async () => {
    const rig = await hidden({ copy: true });
    expect(await rig.give('block.apply', 'ET')).toMatch(/^confirmed: Track ET blocked by Signaldesk only.*can be sent/);
    expect(moves(rig)).toEqual([]);
  });

  test('is sent for a cancellation that shares its byte, and the alarm says so', async () => {
    const swap = [/1-3UNR([^]*)ET_BLK\(R\)/, 'ET_BLK(R)$11-3UNR'];
    const site = siteOf(loopFiles({ 'bits.csv': [swap] }));
    const rig = await putBack(site, ['route.set 1-3'], [], { copy: true });
    await all(rig, ['route.cancel 1-3']);
    expect(rig.alarms()).toContainEqual(expect.stringContaining('101 points: key was sent as centre'));
  });

  test.each([
    ['another control differs', ['block.apply LT'], 0, 'differs from the railway elsewhere'],
    ['the server has been away for hours', [], 2 * 3600_000, 'more than an hour old'],
  ])('is doubted when %s', async (_, more, awayMs, because) => {
    const rig = await putBack(loop, ['route.set 1-3'], more);
    rig.crash();
    rig.clock.wallOffset += awayMs;
    if (awayMs) await rig.start();
    expect(standing(rig)).toContainEqual(expect.stringContaining(because));
  });

  test('is in doubt when the journal is lost', async () => {
    const rig = await rigFor(loop);
    await all(rig, ['points.normal 101', 'route.set 1-3']);
    rig.crash();
    rig.received.length = 0;
    await rig.start({ journal: false });
    await all(rig, ['block.apply ET']);
    expect(await rig.give('points.reverse', '102')).toMatch(/^refused: .* the key of 101 points/);
    expect([moves(rig), standing(rig)]).toEqual([[], [expect.stringMatching(/^101 points: key may be.*no record/)]]);
  });

  test('does not keep an ordinary restart from carrying on', async () => {
    const rig = await putBack(loop, ['points.normal 101', 'route.set 1-3'], []);
    await all(rig, ['points.reverse 102']);
    expect([moves(rig).sort(), rig.alarms()]).toEqual([['102(C)R=0', '102(R)R=1'], []]);
    expect(rig.view('101').state.keyed).toBe('normal');
  });
});

describe.each([
  ['routes', ['route.set 1-3', 'route.set 3-EAST'], []],
  ['lost detection', [], ['101', '102']],
])('two keys in one byte, hidden from a copy by %s', (_, routes, undetected) => {
  async function hidden() {
    const rig = await rigFor(loop);
    const backup = join(scratch(cleanUp), 'journal.sqlite');
    await all(rig, routes);
    rig.store.db.prepare('VACUUM INTO ?').run(backup);
    await all(rig, ['points.normal 101', 'points.normal 102']);
    for (const id of undetected) rig.fail('undetected', id);
    rig.crash();
    Object.assign(rig, { store: new JournalStore(backup), received: [] });
    await rig.start({ copy: true });
    await rig.clock.run(3000);
    return rig;
  }
  const position = routes.length > 0 ? 'normal' : 'centre';

  test('are never sent one for the sake of the other', async () => {
    const rig = await hidden();
    const outcomes = rig.submit('points.centre', '101');
    await rig.clock.run(31_000);
    expect(outcomes.map(({ status, reason }) => `${status}: ${reason}`)).toEqual([
      expect.stringMatching(/^sent: .*together with the key of 102 points/),
      expect.stringMatching(/^failed: It was not sent/),
    ]);
    rig.submit('points.centre', '102');
    await rig.clock.run(31_000);
    expect(moves(rig)).toEqual([]);
  });

  test('go as they were last given, if the signaller thinks again', async () => {
    const rig = await hidden();
    const first = rig.submit('points.centre', '101');
    await rig.clock.run(2000);
    rig.submit('points.normal', '101');
    expect(await rig.outcome(first)).toMatch(/^failed: Overtaken/);
    rig.submit('points.normal', '102');
    await rig.clock.run(3000);
    expect([moves(rig), rig.view('101').state.keyed, rig.view('102').state.keyed]).toEqual([[], 'normal', 'normal']);
  });

  test('are not sent at all if the link fails during the wait, and the outcome blames the link', async () => {
    const rig = await hidden();
    const first = rig.submit('points.centre', '101');
    await rig.clock.run(1000);
    rig.fail('silent', 'main');
    expect(await rig.outcome(first)).toMatch(/^failed: (?!.*in time).*(link|Integrity)/);
    expect(moves(rig)).toEqual([]);
  });

  if (routes.length === 0)
    test('are no longer retried once a block is in the way of one', async () => {
      const rig = await hidden();
      const first = rig.submit('points.reverse', '101');
      await rig.clock.run(1000);
      rig.loseRequest = () => true;
      const second = rig.submit('points.reverse', '102');
      await rig.clock.run(100);
      rig.submit('block.apply', '101');
      rig.loseRequest = () => false;
      expect(await rig.outcome(first)).toMatch(/^failed: .*withdrawn/);
      expect(await rig.outcome(second)).toMatch(/^failed: /);
      await rig.clock.run(3000);
      expect(moves(rig).filter((move) => move.includes('(R)R=1'))).toEqual([]);
    });

  test('go together once both have been given', async () => {
    const rig = await hidden();
    const first = rig.submit('points.centre', '101');
    await rig.clock.run(5000);
    await all(rig, [`points.${position} 102`]);
    expect(await rig.outcome(first)).toMatch(/^confirmed/);
    expect(
      moves(rig)
        .filter((move) => move.startsWith('101'))
        .sort(),
    ).toEqual(['101(C)R=1', '101(N)R=0']);
    expect(['101', '102'].map((id) => rig.view(id).state.keyed)).toEqual(['centre', position]);
    expect(standing(rig).filter((message) => message.includes('may be'))).toEqual([]);
  });
});

test('a doubted key is not believed from one look, whose bits may have been read at different moments', async () => {
  const rig = await putBack(loop, ['points.normal 101'], ['points.centre 101']);
  const { store } = await putBack(loop, ['points.normal 101'], []);
  rig.crash();
  // For a moment the points are locked, with nothing shown that locks them.
  rig.simulation.interlocking.points.keys.set('101', 'normal');
  await rig.clock.run(200);
  rig.store = store;
  await rig.start({ copy: true });
  rig.simulation.interlocking.points.keys.delete('101');
  await rig.clock.run(5000);
  expect(moves(rig)).toEqual([]);
});

test('a restart leaves a key that the points had not followed', async () => {
  const rig = await rigFor(loop);
  rig.fail('deaf', 'main');
  expect(await rig.give('points.reverse', '101')).toMatch(/^failed: 101 points are keyed reverse but not detected/);
  rig.crash();
  await rig.start();
  await rig.clock.run(3000);
  expect([rig.view('101').state.keyed, rig.alarms()]).toEqual(['reverse', []]);
});

test('a sweep that is indicated as undefined is never sent low-low, and a block beside it is still held', async () => {
  const swapped = [/WT_SWP_NLKR([^]*?),SPARE/, 'SPARE$1,WT_SWP_NLKR'];
  const rig = await rigFor(loop);
  rig.crash();
  await rig.start({ journal: false, with: siteOf(loopFiles({ 'bits.csv': [swapped] })) });
  await rig.clock.run(3000);
  expect(rig.view('WT-AC').state.sweep).toBe('undefined');
  expect(await rig.give('block.apply', 'MT')).toMatch(/^confirmed: Track MT blocked by Signaldesk only/);
  expect(moves(rig)).toEqual([]);
});

describe('while the server runs', () => {
  /** Something else writes to the station, as another copy of the server would have. */
  function writeBehindItsBack(rig, levels) {
    const bit = (name) => rig.control.railway.wiring.named('main', name).bit;
    rig.simulation.station('main', 1).control(new Map(Object.entries(levels).map(([name, on]) => [bit(name), on])));
    rig.received.length = 0;
  }

  test('a link that returns does not undo what was done meanwhile, nor enable URE again', async () => {
    const rig = await rigFor(loop);
    await all(rig, ['ure.enable WT-AC']);
    rig.fail('silent', 'main');
    await rig.clock.run(3000);
    writeBehindItsBack(rig, { 'MT_BLK(R)': true, 'WT_URE(R)': false, 'WT_URE(N)': true });
    rig.restore('silent', 'main');
    await rig.clock.run(5000);
    expect(moves(rig)).toEqual([]);
    expect(rig.alarms().filter((message) => message.includes('was found'))).toHaveLength(2);
  });

  test('a link that returns is sent again the protection that it has lost', async () => {
    const rig = await rigFor(loop);
    await all(rig, ['block.apply MT']);
    rig.fail('silent', 'main');
    await rig.clock.run(3000);
    writeBehindItsBack(rig, { 'MT_BLK(R)': false });
    rig.restore('silent', 'main');
    await rig.clock.run(5000);
    expect(moves(rig)).toEqual(['MT_BLK(R)=1']);
  });

  test('a jump of the clock, as when a virtual machine is put back, has everything compared again', async () => {
    const rig = await rigFor(loop);
    await all(rig, ['block.apply MT']);
    writeBehindItsBack(rig, { 'MT_BLK(R)': false });
    rig.clock.wallOffset += 86_400_000;
    await rig.clock.run(3000);
    await all(rig, ['block.apply LT']);
    expect(moves(rig)).toEqual(['LT_BLK(R)=1']);
    expect(rig.alarms()).toContain('Track MT: block was found off, but the journal had it on');
  });
});

test('a journal is a copy until a server has started on it', async () => {
  const [own, copy] = ['own', 'copy'].map((name) => join(scratch(cleanUp), name));
  const startOn = (path, seq) => {
    const store = new JournalStore(path);
    const at = Date.now() + 1;
    store.write({ entries: [{ entry: { seq, at, event: { type: 'started', revision: 'r' } }, objects: [] }] });
    store.db.exec('PRAGMA wal_checkpoint(TRUNCATE)');
    store.close();
    return at;
  };
  const at = startOn(own, 1);
  await until('time to pass', () => Date.now() > at + 20);
  copyFileSync(own, copy);
  expect(statSync(copy).birthtimeMs).toBeGreaterThan(at);
  expect([isCopy(own), isCopy(copy)]).toEqual([false, true]);
  startOn(copy, 2);
  expect(isCopy(copy)).toBe(false);
});
