import { expect, test } from 'vitest';
import { alarmLines } from '../../../../components/features/alarms/alarm-lines';
import { AlarmStore } from '../../../client/alarms';
import { isFlood } from '../../../railway/alarms/order';
import { loadSite } from '../../../site/read/folder';
import { rigFor, signaller as pat } from '../../../testing/rig';
import { DEMO } from '../../../testing/sites';
import { handoverOf } from '../../areas/handover';

const site = loadSite(DEMO);
const FLOOD = 'flood:AJ/tracks';
const tracksAt = (interlocking) =>
  site.objects.flatMap((def) => (def.kind === 'track' && def.interlocking === interlocking ? def.id : []));
const tracks = tracksAt('AJ');

async function flooded(running = site) {
  const rig = await rigFor(running);
  const store = new AlarmStore();
  const follow = () => rig.control.recorder.onChanges((changes) => store.apply(changes));
  follow();
  const it = {
    rig,
    store,
    follow,
    set: (object, code, present = true, priority = 'high') =>
      rig.control.recorder.alarms.set(`${object}/${code}`, present, {
        object,
        priority,
        message: `${object} ${code}`,
        advice: '',
      }),
    /** The railway's own watch would clear these, since the simulator's tracks are not occupied. */
    burst: (ids, present = true) => ids.forEach((id) => it.set(id, 'cleared-sequence', present)),
    strip: () => store.own(rig.control.railway.centre, pat, 100).first.map(({ id }) => id.split('@')[0]),
    waiting: () => store.own(rig.control.railway.centre, pat, 3).waiting,
    wait: (seconds) => rig.clock.run(seconds * 1000),
  };
  return it;
}

test('tracks that flip at random are one alarm, which ends with them', async () => {
  const { rig, store, strip } = await flooded();
  let seed = 1;
  const occupied = new Set();
  for (let left = 400; left > 0; left--) {
    const id = tracks[(seed = (seed * 48271) % 2147483647) % tracks.length];
    if (occupied.delete(id)) rig.restore('occupied', id);
    else rig.fail('occupied', id, occupied.add(id));
    await rig.clock.run(60);
  }
  expect(strip()).toContain(FLOOD);
  expect(strip().filter((key) => key.endsWith('-sequence'))).toEqual([]);
  for (const id of occupied) rig.restore('occupied', id);
  await rig.clock.run(2000);
  await rig.control.field.stop();
  for (let left = 70; left > 0; left--) await (rig.clock.advance(1000), rig.clock.run(0));
  expect(store.get(FLOOD).active).toBe(false);
  await rig.give('alarm.acknowledge', store.get(FLOOD).id);
  // The maintainer's warnings stay, folded away, and do not come as a second flood.
  expect(strip().filter((key) => /flood|-sequence/.test(key))).toEqual([]);
  expect(alarmLines(store.all, []).at(-1)).toMatchObject({ under: FLOOD, open: false, left: expect.any(String) });
});

test('nine alarms are nine, and the tenth gathers them all beneath one that acknowledges them', async () => {
  const { rig, store, burst, strip, waiting } = await flooded();
  burst(tracks.slice(0, 9));
  expect(waiting()).toBe(9);
  burst(tracks.slice(9, 14));
  expect([strip(), waiting(), store.size]).toEqual([[FLOOD], 1, 15]);
  expect(store.get(FLOOD)).toMatchObject({ areas: ['AJ'], message: expect.stringContaining('Aldermoor Junction') });
  expect(alarmLines(store.all, [])).toMatchObject([{ beneath: false }, { count: 14, open: false }]);
  expect(alarmLines(store.all, [FLOOD])).toHaveLength(16);
  const [area] = rig.control.railway.centre.areas;
  expect(handoverOf(area, rig.control.railway, store.all).alarms).toHaveLength(1);
  await rig.give('alarm.acknowledge', store.get(FLOOD).id);
  expect(store.all.filter(({ acknowledged }) => !acknowledged)).toEqual([]);
});

test('a flood hides no other alarm, outranks none of its own priority, and acknowledges none', async () => {
  const { rig, store, set, burst, strip, wait } = await flooded();
  const [old, ...rest] = tracks;
  burst([old]);
  await rig.control.field.stop();
  await wait(0.2);
  rig.clock.advance(31_000);
  burst(rest);
  const others = [
    ['FIRE1', 'other'],
    [rest[0], 'block-found'],
    [tracksAt('TW')[0], 'cleared-sequence'],
  ];
  for (const each of others) set(...each);
  const keys = [`${old}/cleared-sequence`, ...others.map((each) => each.join('/'))].sort();
  expect([strip().slice(0, -1).sort(), strip().at(-1)]).toEqual([keys, FLOOD]);
  await rig.give('alarm.acknowledge', store.get(FLOOD).id);
  expect(store.all.flatMap(({ id, acknowledged }) => (acknowledged ? [] : id.split('@')[0])).sort()).toEqual(keys);
});

test('signals that may have been passed during a flood rank below a fire, but each still sounds until it is acknowledged', async () => {
  const { rig, store, set, burst, strip, waiting } = await flooded();
  set('FIRE1', 'other');
  await rig.clock.run(10);
  set('7', 'passed');
  burst(tracks.slice(0, 12));
  await rig.clock.run(10);
  set('11', 'put-back');
  expect(strip()).toEqual(['FIRE1/other', FLOOD, '11/put-back', '7/passed']);
  expect(alarmLines(store.all, []).map(({ alarm, count }) => count ?? alarm.object)).toEqual([
    null,
    12,
    'FIRE1',
    '11',
    '7',
  ]);
  await rig.give('alarm.acknowledge', store.get(FLOOD).id);
  expect([strip(), waiting()]).toEqual([['FIRE1/other', '11/put-back', '7/passed', FLOOD], 3]);
});

test('neither a failed supply nor a rule suppresses a control that was found to differ', async () => {
  const { rig, store, set, wait } = await flooded({ ...site, alarmRules: [{ source: '103', suppress: 'Not in use' }] });
  rig.fail('indicate', 'AJ_POWER.load');
  await wait(3);
  for (const id of ['101', '103']) for (const code of ['key-found', 'other']) set(id, code);
  const states = (code) => ['101', '103'].map((id) => store.get(`${id}/${code}`).state);
  expect([states('key-found'), states('other')]).toEqual([
    ['unacknowledged', 'unacknowledged'],
    ['suppressed', 'suppressed'],
  ]);
});

test('a flood stands through a restart while its faults do, and the few that outlast it are raised by themselves', async () => {
  const { rig, store, follow, burst, strip, waiting, wait } = await flooded();
  burst(tracks.slice(0, 14));
  await rig.give('alarm.acknowledge', store.get(FLOOD).id);
  rig.crash();
  await rig.start();
  follow();
  await wait(2);
  expect([strip(), waiting(), rig.control.railway.alarms().length]).toEqual([[FLOOD], 0, 15]);
  // It is no longer gathering, so a new fault is news.
  burst([tracks[14]]);
  expect(waiting()).toBe(1);
  burst(tracks.slice(1, 13), false);
  await wait(2);
  expect([strip().sort(), waiting()]).toEqual([[0, 13, 14].map((at) => `${tracks[at]}/cleared-sequence`).sort(), 3]);
});

test('a flood whose own alarm is shelved hides nothing', async () => {
  const { rig, store, burst, waiting, wait } = await flooded();
  burst(tracks.slice(0, 12));
  await rig.give('alarm.shelve', store.get(FLOOD).id, { reason: 'Known', minutes: 60 });
  burst([tracks[12]]);
  await wait(2);
  expect([waiting(), store.all.filter(({ under }) => isFlood(under))]).toEqual([13, []]);
});
