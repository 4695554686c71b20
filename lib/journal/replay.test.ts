import { join } from 'node:path';
import { describe, expect, onTestFinished as cleanUp, test } from 'vitest';
import { commandsFor } from '../railway/commands';
import { seeded } from '../simulator/random';
import { loadSite } from '../site/read/folder';
import { siteOf } from '../testing/loaded';
import { rigFor } from '../testing/rig';
import { DEMO, LOOP, loopFiles, scratch } from '../testing/sites';
import { openToRead } from './open';
import { queriesOf } from './queries';
import { verify } from './verify';

const [demo, loop] = [DEMO, LOOP].map((folder) => loadSite(folder));
const shown = ({ objects, alarms, links }) =>
  JSON.stringify([
    objects.map(({ id, integrity, state, lostBecause, blocks }) => [
      id,
      integrity,
      state,
      lostBecause,
      blocks.map(({ reason, by }) => [reason, by]),
    ]),
    alarms,
    links,
  ]);
const lost = ({ objects }) => objects.every(({ integrity, state }) => integrity === 'lost' && state === null);

test.each([1, 2, 3])('replay at any sequence number equals what was live, in any order: seed %i', async (seed) => {
  const random = seeded(seed);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const rig = await rigFor(demo, { trains: true });
  const live = new Map();
  const watch = () => {
    const { recorder, railway } = rig.control;
    const record = recorder.record.bind(recorder);
    recorder.record = (event) => {
      record(event);
      // An entry and the alarms that it raises reach the desks as one change.
      if (!recorder.busy)
        live.set(
          recorder.journal.seq,
          shown({ objects: railway.objects(), alarms: railway.alarms(), links: railway.links() }),
        );
    };
  };
  watch();
  const faults = [
    ['miscount', 'DL'],
    ['silent', 'branch'],
    ['silent', 'junction/A'],
    ['undetected', '103'],
    ['power', 'AJ'],
    ['failed', 'TW_YARD'],
    ['occupied', 'P4'],
    ['both', '201'],
    ['frozen', 'lineside'],
  ];
  for (let turn = 0; turn < 180; turn++) {
    const def = pick(demo.objects.filter((each) => commandsFor(each).length > 0));
    rig.submit(pick(commandsFor(def)).name, def.id, { reason: 'Test' });
    for (const id of rig.simulation.wantedRoutes()) rig.submit('route.set', id);
    if (random() < 0.3) (random() < 0.4 ? rig.fail : rig.restore)(...pick(faults));
    if (random() < 0.2)
      rig.submit(pick(['alarm.acknowledge', 'alarm.shelve']), pick(rig.control.railway.alarms())?.id ?? '', {
        reason: 'Test',
        minutes: 1,
      });
    await rig.clock.run(100 + 10 * Math.floor(random() * 90));
    if (turn !== 45) continue;
    await rig.clock.run(200);
    const stored = rig.store.restore().seq;
    rig.crash();
    for (const seq of live.keys()) if (seq > stored) live.delete(seq);
    await rig.start();
    watch();
  }
  await rig.clock.run(300);
  const { frame, extent } = queriesOf(rig.store.db);
  const seqs = [...live.keys()].filter((seq) => seq <= extent().lastSeq);
  expect(new Set(live.values()).size).toBeGreaterThan(100);
  for (const seq of [...seqs, ...seqs.map(() => pick(seqs)).slice(0, 60)]) {
    const replayed = shown(frame({ seq }));
    if (replayed !== live.get(seq)) expect(JSON.parse(replayed), `entry ${seq}`).toEqual(JSON.parse(live.get(seq)));
  }
});

describe('integrity is lost in replay', () => {
  test('from the last entry of a server that was killed, until it is back', async () => {
    const rig = await rigFor(loop);
    await rig.give('route.set', '1-3');
    await rig.clock.run(1000);
    rig.crash();
    const downAt = rig.clock.wallMs() + 5000;
    await rig.clock.run(10_000);
    await rig.start();
    await rig.clock.run(300);
    const { frame } = queriesOf(rig.store.db);
    expect([lost(frame({ at: downAt })), frame({ at: downAt }).down, lost(frame({ at: rig.clock.wallMs() }))]).toEqual([
      true,
      'the server was not running',
      false,
    ]);
  });

  test('over time that the clock skipped; and after it is set back, the second pass is shown', async () => {
    const rig = await rigFor(loop);
    const { frame } = queriesOf(rig.store.db);
    const skippedAt = rig.clock.wallMs() + 30_000;
    for (const byMs of [60_000, 0]) await ((rig.clock.wallOffset += byMs), rig.clock.run(10_000));
    await rig.give('route.set', '1-3');
    rig.clock.wallOffset -= 15_000;
    rig.fail('occupied', 'LT');
    await rig.clock.run(8000);
    expect([
      lost(frame({ at: skippedAt })),
      frame({ at: rig.clock.wallMs() - 2000 }).objects.find(({ id }) => id === 'LT').state.occupied,
    ]).toEqual([true, true]);
  });

  test('while the server was frozen, and not before', async () => {
    const rig = await rigFor(loop);
    await rig.clock.run(5000);
    const frozenAt = rig.clock.wallMs();
    rig.clock.now += 20_000;
    for (const timer of rig.clock.timers) timer.at = rig.clock.now;
    await rig.clock.run(2000);
    const { frame } = queriesOf(rig.store.db);
    expect([frame({ at: frozenAt - 2000 }).down, frame({ at: frozenAt + 5000 }).down]).toEqual([
      undefined,
      'the server was frozen',
    ]);
  });
});

test('a moment is shown on the site that was in force then, also from an export and after older entries have gone', async () => {
  const folder = scratch(cleanUp);
  const rig = await rigFor(loop, { path: join(folder, 'journal.sqlite') });
  await rig.give('block.apply', 'LT', { reason: 'Before' });
  await rig.clock.run(2000);
  const from = rig.clock.wallMs();
  await rig.clock.run(1000);
  await rig.give('route.set', '1-3');
  await rig.clock.run(1000);
  rig.crash();
  await rig.start({ with: siteOf(loopFiles({ 'site.yaml': [['name: Wattle Creek\n', 'name: Renamed\n']] })) });
  await rig.clock.run(1000);
  const to = rig.clock.wallMs();
  await rig.clock.run(1000);
  await rig.give('route.cancel', '1-3');

  const queries = queriesOf(rig.store.db);
  expect([from, to].map((at) => queries.layout(queries.frame({ at }).revision).name)).toEqual([
    'Wattle Creek',
    'Renamed',
  ]);
  queriesOf(openToRead(folder).db).exportPeriod({ from, to }, join(folder, 'period'));
  const { db } = openToRead(join(folder, 'period'));
  const exported = queriesOf(db);
  expect([verify(db).fault, exported.extent()]).toMatchObject([undefined, { from, to }]);
  expect(exported.log({ limit: 500, text: 'Before' }).rows.filter(({ kind }) => kind === 'protection')).toEqual([]);
  const moments = Array.from({ length: 21 }, (_, index) => ({ at: Math.round(from + ((to - from) * index) / 20) }));
  const frames = moments.map((moment) => queries.frame(moment));
  expect(moments.map((moment) => exported.frame(moment))).toEqual(frames);
  expect(frames[0].objects.find(({ id }) => id === 'LT').blocks).toMatchObject([{ reason: 'Before' }]);

  expect(rig.store.prune(from)).toBeGreaterThan(0);
  expect(rig.store.prune(from)).toBeUndefined();
  expect([verify(rig.store.db).fault, moments.map((moment) => queriesOf(rig.store.db).frame(moment))]).toEqual([
    undefined,
    frames,
  ]);
  expect(() => queriesOf(rig.store.db).frame({ seq: 1 })).toThrow('does not go back that far');
});

test("a preparatory reset's pulse is charted at the length that the interlocking saw", async () => {
  const rig = await rigFor(demo);
  rig.fail('miscount', 'DL');
  await rig.clock.run(500);
  const from = rig.clock.wallMs();
  for (const name of ['sweep.apply', 'reset.prepare']) await rig.give(name, 'DL-AC');
  await rig.clock.run(2000);
  rig.fail('silent', 'thornwick');
  await rig.clock.run(4000);
  const [{ changes }] = queriesOf(rig.store.db).traces(['thornwick/DL_PREP_RESET(R)'], {
    from,
    to: rig.clock.wallMs(),
  });
  const [rose, fell] = rig.received.filter(({ name }) => name === 'DL_PREP_RESET(R)');
  expect(changes.map(({ level }) => level)).toEqual([false, true, false, null]);
  expect(changes[2].at - changes[1].at).toBeCloseTo(fell.at - rose.at, -1);
});
