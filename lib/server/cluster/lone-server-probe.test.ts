import { expect, test } from 'vitest';
import { ManualClock } from '../../testing/manual-clock';
import { LoneServerProbe } from './lone-server-probe';

test('a server takes over only after a fresh look, and never after one that ran alone until that has rejoined', async () => {
  const [clock, said] = [new ManualClock(), []];
  const world = { anyActive: false, lone: undefined };
  const find = async () => world.lone;
  const probe = new LoneServerProbe({ anyActive: () => world.anyActive, find, say: (text) => said.push(text), clock });
  const after = async (change) => {
    Object.assign(world, change);
    for (let step = 0; step < 8; step++) await new Promise((resolve) => (clock.advance(250), setImmediate(resolve)));
    return probe.clear;
  };
  expect([probe.clear, await after({})]).toEqual([false, true]);
  clock.wallOffset += 60_000;
  expect(probe.clear, 'on waking from a sleep').toBe(false);
  expect([await after({ lone: 'https://a' }), await after({ lone: undefined })]).toEqual([false, false]);
  expect(said).toEqual([expect.stringMatching(/https:\/\/a is running alone/)]);
  expect([await after({ anyActive: true }), await after({ anyActive: false })]).toEqual([true, true]);
});
