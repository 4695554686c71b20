import { describe, expect, test } from 'vitest';
import { range } from '../../util/collections';
import { siteOf } from '../../testing/loaded';
import { rigFor } from '../../testing/rig';
import { loopFiles } from '../../testing/sites';
import { grownSite } from '../../testing/starter';

const loopWith = (settings) => siteOf(loopFiles({ 'site.yaml': [['firstBit: 1', `firstBit: 1, ${settings}`]] }));
const PATIENT = 'responseMs: 2000, staleMs: 20000';

/** A rig with a failed section under sweep, whose requests then take `delayMs` to arrive. */
async function slowed(site, delayMs) {
  const rig = await rigFor(site);
  rig.fail('miscount', 'WT');
  await rig.clock.run(300);
  await rig.give('sweep.apply', 'WT-AC');
  rig.requestMs = () => delayMs;
  await rig.clock.run(1000 + delayMs * 8);
  rig.received.length = 0;
  return rig;
}

async function lengthOf(rig, object, name) {
  await rig.clock.run(5000);
  const [bit] = rig.control.railway.wiring.controlBits(object, name);
  const [start, end, more] = rig.received.filter((each) => each.name === bit.name);
  return more ? 'doubled' : start && end.at - start.at;
}
const between = (least, most) => expect.toSatisfy((ms) => ms >= least && ms <= most, `from ${least} to ${most}`);

describe.each([
  ['GENISYS', loopWith(PATIENT), 800],
  ['GENISYS with checkback', loopWith(`${PATIENT}, checkback: true`), 650],
  [
    'Modbus RTU',
    grownSite(
      { system: 'scada2000', protocol: 'modbus-rtu' },
      { link: PATIENT.split(', '), site: [[/ {4}standby.*\n/, '']] },
    ),
    800,
  ],
])('on %s', (_, site, slowestMs) => {
  test.each([1, 200, 450, slowestMs])('a reset keeps its length when an exchange takes %i ms', async (delayMs) => {
    const rig = await slowed(site, delayMs);
    rig.submit('reset.prepare', 'WT-AC');
    expect(await lengthOf(rig, 'WT-AC', 'resetR')).toEqual(between(1000, 1450));
  });

  test('a reset is refused, unsent, when it could not be ended in time', async () => {
    const rig = await slowed(site, slowestMs + 100);
    expect(await rig.give('reset.prepare', 'WT-AC')).toMatch(/^refused: The link is answering too slowly/);
    expect(await lengthOf(rig, 'WT-AC', 'resetR')).toBeUndefined();
  });

  test.each(['Request', 'Answer'].flatMap((what) => range(0, 14).map((lost) => [what, lost])))(
    'a reset keeps its limits when %s %i is lost',
    async (what, lost) => {
      const rig = await slowed(site, 20);
      let count = 0;
      rig[`lose${what}`] = () => rig.received.length > 0 && count++ === lost;
      rig.submit('reset.prepare', 'WT-AC');
      expect(await lengthOf(rig, 'WT-AC', 'resetR')).toEqual(between(500, 1500));
    },
  );
});

test.each([150, 250, 330, 400])('a reset keeps its limits when the link slows to %i ms during it', async (ms) => {
  const rig = await slowed(loopWith('checkback: true'), 1);
  rig.submit('reset.prepare', 'WT-AC');
  await rig.clock.run(200);
  rig.requestMs = () => ms;
  await rig.clock.run(200);
  rig.submit('block.apply', 'MT');
  expect(await lengthOf(rig, 'WT-AC', 'resetR')).toEqual(between(500, 1500));
});

test.each(
  [600, 700, 800, 900, 950].flatMap((atMs) => [
    [atMs, 'alone'],
    [atMs, 'beside a block'],
  ]),
)('a reset keeps its limits when, %i ms into it, each message starts to take 300 ms: %s', async (atMs, how) => {
  const rig = await slowed(loopWith('checkback: true'), 1);
  rig.submit('reset.prepare', 'WT-AC');
  await rig.clock.run(atMs);
  let freeMs = 0;
  // The station takes one message at a time.
  rig.requestMs = () => (freeMs = Math.max(freeMs, rig.clock.now) + 300) - rig.clock.now;
  if (how !== 'alone') rig.submit('block.apply', 'MT');
  expect(await lengthOf(rig, 'WT-AC', 'resetR')).toEqual(between(500, 1500));
});

test('a reset whose start is never answered is ended in time, and is not sent for ever', async () => {
  const rig = await slowed(loopWith('responseMs: 200, attempts: 10, staleMs: 5000'), 1);
  rig.loseAnswer = () => rig.received.length === 2;
  expect(await rig.give('reset.prepare', 'WT-AC')).toMatch(/^failed: The interlocking did not answer/);
  expect(await lengthOf(rig, 'WT-AC', 'resetR')).toEqual(between(500, 1500));
});

test.each([300, 2000])('a reset is within its limits on a link whose pulseMs is %i', async (pulseMs) => {
  const rig = await slowed(loopWith(`pulseMs: ${pulseMs}`), 1);
  expect(await rig.give('reset.prepare', 'WT-AC')).toMatch(/^confirmed/);
  expect(await lengthOf(rig, 'WT-AC', 'resetR')).toEqual(between(550, 1450));
});

test("a route's pulse keeps to a Microlok's 2 s or is refused, but a cancellation always goes", async () => {
  const rig = await slowed(loopWith(`${PATIENT}, checkback: true, pulseMs: 2000`), 450);
  rig.submit('route.set', '1-3');
  expect(await lengthOf(rig, '1-3', 'request')).toEqual(between(1500, 2000));
  rig.requestMs = () => 1200;
  await rig.clock.run(10_000);
  expect(await rig.give('route.set', '3-EAST')).toMatch(/^refused: The link is answering too slowly/);
  expect(await rig.give('route.cancel', '1-3')).toMatch(/^confirmed/);
});
