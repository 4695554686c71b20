import { expect, test } from 'vitest';
import { range } from '../util/collections';
import { ChunkLog, KEPT_CHUNKS } from './chunk-log';

test('it gives back the latest chunks as they were, however many have gone by, and stops growing', () => {
  const log = new ChunkLog();
  const chunks = range(0, KEPT_CHUNKS * 5).map((n) => ({
    at: 1.7e12 + n,
    dir: n % 3 ? 'received' : 'sent',
    bytes: Buffer.alloc(n % 40, n),
  }));
  for (const [index, { at, dir, bytes }] of chunks.entries()) {
    log.add(at, dir, bytes);
    if (index === 4) expect(log.latest(10)).toEqual(chunks.slice(0, 5));
  }
  expect(log.latest(KEPT_CHUNKS)).toEqual(chunks.slice(-KEPT_CHUNKS));
  expect(log.buffer.length).toBeLessThan(KEPT_CHUNKS * 50);
});
