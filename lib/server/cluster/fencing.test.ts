import { randomBytes } from 'node:crypto';
import { describe, expect, onTestFinished as cleanUp, test } from 'vitest';
import { range } from '../../collections';
import { clusterOf, hasNats } from '../../testing/cluster';
import { LOOP } from '../../testing/sites';
import { systemClock } from '../../time/clock';
import { Bundles, Fenced } from './bundles';
import { Lease, LEASE_MS, openKey, WRITE_MS } from './lease';
import { provide } from './nats';
import { Succession } from './succession';

test.skipIf(!hasNats())('of servers that race, one gets the lease and one gets into the stream', async () => {
  const cluster = await clusterOf(LOOP, cleanUp, []);
  await cluster.onNats(async (nats, manager) => {
    await cluster.wait('the bucket', () =>
      provide(nats).then(
        () => true,
        () => false,
      ),
    );
    await cluster.leaders();
    const [key, bundles] = [await openKey(nats), new Bundles(manager, systemClock)];
    let end = { history: 'h', at: 0, previous: null, checkpoint: null };
    for (const seq of range(1, 30)) {
      const version = (await key.get())?.revision ?? 0;
      const claims = await Promise.allSettled(range(0, 3).map((at) => key.set({ instance: String(at) }, version)));
      expect(claims.filter(({ status }) => status === 'fulfilled')).toHaveLength(1);

      const ends = range(0, 3).map(() => ({ ...end }));
      const tries = await Promise.allSettled(ends.map((own) => bundles.append({ seq, entries: [] }, own, () => true)));
      expect(tries.filter(({ reason }) => reason instanceof Fenced)).toHaveLength(2);
      end = ends[tries.findIndex(({ status }) => status === 'fulfilled')];
    }

    // A bundle that is too large for one message, after one that was never finished.
    const large = { seq: 31, entries: [], sites: { large: randomBytes(1_500_000).toString('base64') } };
    let parts = 0;
    const [from, unfinished] = [end.at, { ...end }];
    await expect(bundles.append(large, unfinished, () => parts++ < 2)).rejects.toThrow();
    await bundles.append(large, { ...end, at: unfinished.at }, () => true);
    expect(
      (await bundles.after(from)).received.map(({ stretch }) => stretch.sites.large === large.sites.large),
    ).toEqual([true]);
  });
});

describe('the lease', () => {
  const own = { instance: 'b1', name: 'b', revision: 'r1' };
  const other = { instance: 'a1', name: 'a', revision: 'r1' };
  const frozenClock = () => {
    const clock = {
      wall: 0,
      ms: 0,
      wallMs: () => clock.wall,
      monotonicMs: () => clock.ms,
      after: () => () => undefined,
    };
    return clock;
  };

  test.each(['ms', 'wall'])(
    'is not held once its time has gone by the %s clock, though no timer has run',
    async (hand) => {
      const clock = frozenClock();
      // The answer is slow, and the time counts from the asking.
      const lease = new Lease({ set: async () => ((clock[hand] += 900), 1) }, own, clock);
      expect(lease.held).toBe(false);
      await lease.take({ version: 0 }, () => undefined);
      clock[hand] = WRITE_MS - 1;
      expect(lease.held).toBe(true);
      clock[hand] = WRITE_MS;
      expect([lease.held, WRITE_MS < LEASE_MS]).toEqual([false, true]);
    },
  );

  test('is taken only when it has stood for its whole time, or is released; and with another site, only at a changeover', () => {
    const clock = frozenClock();
    const succession = new Succession(own, clock);
    const at = (ms, version, claim) => ((clock.ms = ms), succession.mayTake({ version, claim }, false));
    expect([at(0, 1, other), at(5000, 2, other), at(4999 + LEASE_MS, 2, other), at(5000 + LEASE_MS, 2, other)]).toEqual(
      [false, false, false, true],
    );
    const released = (to, claim = other) => ({ ...claim, released: { to } });
    expect([at(20_000, 3, released()), at(20_000, 4, released('c')), at(23_000, 4, released('c'))]).toEqual([
      true,
      false,
      true,
    ]);
    const later = { ...other, revision: 'r2' };
    expect([
      at(30_000, 5, later),
      at(90_000, 5, later),
      at(90_000, 6, released(undefined, later)),
      at(90_000, 7, released('b', later)),
    ]).toEqual([false, false, false, true]);
  });
});
