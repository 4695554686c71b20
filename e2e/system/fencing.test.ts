import { randomBytes } from 'node:crypto';
import { expect, onTestFinished as cleanUp, test } from 'vitest';
import { range } from '../../lib/util/collections';
import { clusterOf, hasNats } from '../support/cluster';
import { LOOP } from '../../lib/testing/sites';
import { systemClock } from '../../lib/util/time/clock';
import { JournalStream, Fenced } from '../../lib/server/cluster/journal-stream';
import { openKey } from '../../lib/server/cluster/lease';
import { ensureStreams } from '../../lib/server/cluster/nats';

test.skipIf(!hasNats())('of servers that race, one gets the lease and one gets into the stream', async () => {
  const cluster = await clusterOf(LOOP, cleanUp, []);
  await cluster.onNats(async (nats, manager) => {
    await cluster.wait('the bucket', () =>
      ensureStreams(nats).then(
        () => true,
        () => false,
      ),
    );
    await cluster.leaders();
    await manager.streams.update('KV_signaldesk', { max_msgs_per_subject: 1 });
    await ensureStreams(nats);
    const [key, stream] = [await openKey(nats), new JournalStream(manager, systemClock)];
    let end = { history: 'h', at: 0, previous: null, checkpoint: null };
    for (const seq of range(1, 30)) {
      const { version } = await key.get();
      const claims = await Promise.allSettled(
        range(0, 3).map((at) => key.set({ instance: String(at), name: 'a', revision: 'r' }, version)),
      );
      expect(claims.filter(({ status }) => status === 'fulfilled')).toHaveLength(1);
      expect((await key.get()).claim.instance).toBe(String(claims.findIndex(({ status }) => status === 'fulfilled')));

      const ends = range(0, 3).map(() => ({ ...end }));
      const tries = await Promise.allSettled(ends.map((own) => stream.append({ seq, entries: [] }, own, () => true)));
      expect(tries.filter(({ reason }) => reason instanceof Fenced)).toHaveLength(2);
      end = ends[tries.findIndex(({ status }) => status === 'fulfilled')];
    }

    expect((await stream.after(0)).received.map(({ stretch }) => stretch.seq)).toEqual(range(1, 30));

    // A bundle that is too large for one message, after one that was never finished.
    const large = { seq: 31, entries: [], sites: { large: randomBytes(1_500_000).toString('base64') } };
    let parts = 0;
    const [from, unfinished] = [end.at, { ...end }];
    await expect(stream.append(large, unfinished, () => parts++ < 2)).rejects.toThrow();
    await stream.append(large, { ...end, at: unfinished.at }, () => true);
    expect((await stream.after(from)).received.map(({ stretch }) => stretch.sites.large === large.sites.large)).toEqual(
      [true],
    );

    // A checkpoint goes beyond the places that a returning node may have wrong, and a reader that begins there needs none of them.
    const { at } = await stream.last();
    const doubting = { ...end, at, doubtedTo: at + 9 };
    await stream.append({ seq: 32, entries: [], checkpoint: { memory: '{}' } }, doubting, () => true);
    expect([(await stream.last()).label.checkpoint, doubting.doubtedTo]).toEqual([at + 9, undefined]);
    for (const start of [at, at + 9])
      expect((await stream.after(start)).received.map(({ stretch }) => stretch.seq)).toEqual([32]);
  });
});
