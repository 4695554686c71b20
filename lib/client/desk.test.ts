import { expect, test } from 'vitest';
import '../../components/features';
import { loadSite } from '../site/read/folder';
import { rigFor, signaller } from '../testing/rig';
import { DEMO } from '../testing/sites';
import { completions } from './command-line';
import { Desk } from './desk';
import { Store } from './store';

const site = loadSite(DEMO);

async function deskAt() {
  const rig = await rigFor(site);
  const store = new Store(site);
  for (const { id } of site.areas) await rig.give('area.take', id);
  store.apply({ objects: rig.control.railway.objects(), centre: rig.control.railway.centre });
  rig.control.recorder.onChanges((changes) => store.apply(changes));
  const sent = [];
  const desk = new Desk(
    store,
    {
      send: ({ name, target, reason, holder, routes }) =>
        sent.push([name, target, reason, holder && `@${holder}`, routes].filter(Boolean).join(' ')),
      declined: () => undefined,
    },
    signaller,
    rig.clock,
  );
  return { rig, desk, sent, click: (id) => desk.click(store.network.find(id)) };
}

test('an entrance is abandoned after 30 s of nothing', async () => {
  const { rig, desk, sent, click } = await deskAt();
  click('5');
  rig.clock.advance(29_999);
  expect(desk.step).toEqual({ type: 'exit', entrance: '5' });
  expect(desk.parts.longRoutes.exits()).not.toEqual([]);
  rig.clock.advance(1);
  click('11');
  expect(sent).toEqual([]);
});

test('a confirmation lapses when the section under the counter changes, and confirms only once', async () => {
  const { rig, desk, sent } = await deskAt();
  await rig.give('sweep.apply', 'DL-AC');
  desk.type('DL unsweep');
  rig.fail('occupied', 'DL');
  await rig.clock.run(200);
  desk.confirm();
  expect([sent, desk.notices.at(-1).text]).toEqual([[], 'Axle counter DL changed, so nothing was sent']);
  desk.type('DL unsweep');
  desk.confirm();
  desk.confirm();
  expect(sent).toEqual(['sweep.remove DL-AC']);
});

test.each([
  ['5 11', ['route.set 5-11']],
  ['  1   5  s ', ['route.set 1-5(S)']],
  ['1 5 main', ['route.set 1-5']],
  ['11 a13', ['route.set 11-A13']],
  ['101 R', ['points.reverse 101']],
  ['p2 block Broken rail', ['block.apply P2 Broken rail']],
  ['p2 block Rail at 4 km @Lee Park', ['block.apply P2 Rail at 4 km @Lee Park']],
  ['p2 block mail to a@b', ['block.apply P2 mail to a@b']],
  ['stop aj', ['area.stop AJ']],
  ['stop', []],
  ['1 11', []],
  ['ba sweep', ['sweep.apply BA-AC']],
  ['1 5', []],
  ['5 1', []],
  ['101 rev', []],
  ['101 r now', []],
  ['10l r', []],
])('the line "%s" sends %j', async (line, expected) => {
  const { desk, sent } = await deskAt();
  desk.type(line);
  expect(sent).toEqual(expected);
});

test('the command line completes names, exits and words', async () => {
  const { desk } = await deskAt();
  const lines = (line) => completions(line, desk).map((each) => each.line);
  expect([lines('cs1'), lines('31 3'), lines('101 r'), lines('1 5 s')]).toEqual([
    ['CS1 ', 'CS1B '],
    ['31 33 ', '31 35 ', '31 37 '],
    ['101 reverse '],
    ['1 5 shunt '],
  ]);
});

test('a distant exit is previewed, and its long route is sent only when that is confirmed', async () => {
  const { desk, sent, click } = await deskAt();
  click('1');
  click('11');
  expect([sent, desk.step.chosen.map(({ id }) => id)]).toEqual([[], ['1-5', '5-11']]);
  desk.type('1 3 11');
  desk.parts.longRoutes.set();
  expect(sent).toEqual(['route.setLong 1 1-3,3-11']);
});

test('a desk sends nothing into an area that it has not taken', async () => {
  const { rig, desk, sent } = await deskAt();
  await rig.give('area.release', 'KE');
  desk.type('31 33');
  expect([sent, desk.notices.at(-1).text]).toEqual([[], 'Take control of Kestle first']);
});
