import { expect, test } from 'vitest';
import { loadSite } from '../../site/read/folder';
import { rigFor } from '../../testing/rig';
import { DEMO } from '../../testing/sites';

const demo = loadSite(DEMO);

/** The demo, in a cluster whose stream takes nothing until `end` says whether it ever does. */
async function electing() {
  let waiting;
  const shared = (limitMs) =>
    new Promise((resolve) => {
      if (!waiting) return resolve(true);
      waiting.push(resolve);
      if (limitMs) rig.clock.after(limitMs, () => resolve(false));
    });
  const rig = await rigFor(demo, { replicator: { take: () => undefined, shared } });
  await rig.clock.run(3000);
  [waiting, rig.received.length] = [[], 0];
  const end = async (reached) => {
    for (const resolve of waiting) resolve(reached);
    waiting = undefined;
    await rig.clock.run(3000);
  };
  return { rig, end, raised: () => rig.received.flatMap(({ name, level }) => (level ? name : [])) };
}

test('during an election, protection goes at once, other controls wait and are checked again, and indications never wait', async () => {
  const { rig, end, raised } = await electing();
  const given = [
    ['route.set', '21-25'],
    ['route.set', '1-5'],
    ['block.apply', 'P2'],
  ].map((command) => rig.submit(...command));
  rig.fail('occupied', 'P4');
  await rig.clock.run(8000);
  expect([raised(), rig.view('P4').state.occupied]).toEqual([['P2_BLK(R)'], true]);
  expect(given.flat().map(({ status }) => status)).toEqual(['sent']);
  await end(true);
  expect(given.map((outcomes) => outcomes.at(-1).status)).toEqual(['confirmed', 'refused', 'confirmed']);
  expect(raised()).toEqual(['P2_BLK(R)', '21-25RSR']);
});

test('if the stream never takes them, a control that waited is not sent, and protection is not confirmed', async () => {
  const { rig, end, raised } = await electing();
  const [key, block] = [rig.submit('points.reverse', '201'), rig.submit('block.apply', 'P2')];
  await rig.clock.run(2000);
  await end(false);
  expect(await rig.outcome(key)).toMatch(/^refused: The other servers could not be told/);
  expect(await rig.outcome(block)).toMatch(/^failed: Outcome unknown, .*P2 blocked/);
  expect(raised()).toEqual(['P2_BLK(R)']);
});

test('a release that is waiting can be withdrawn, and then never goes', async () => {
  const { rig, end, raised } = await electing();
  const given = rig.submit('release.give', 'GF1');
  await rig.clock.run(1000);
  rig.submit('release.withdraw', 'GF1');
  await rig.clock.run(1000);
  await end(true);
  expect(await rig.outcome(given)).toMatch(/^failed: Overtaken/);
  expect(raised()).not.toContain('GF1(R)R');
});
