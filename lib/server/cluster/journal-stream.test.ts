import { JetStreamApiError } from '@nats-io/jetstream';
import { expect, test } from 'vitest';
import { ManualClock } from '../../testing/manual-clock';
import { JournalStream } from './journal-stream';

/** Appends to a stream that has nothing new to read, and refuses its first hundred writes with this code. */
async function appendThrough(code) {
  const clock = new ManualClock();
  let refusals = 100;
  const publish = async () => {
    if (refusals-- > 0) throw new JetStreamApiError({ err_code: code, description: 'wrong last sequence' });
    return { seq: 8 };
  };
  const stream = new JournalStream(
    { jetstream: () => ({ publish }), streams: { getMessage: async () => null } },
    clock,
  );
  const end = { history: 'h', previous: null, checkpoint: null, at: 7 };
  const result = stream.appendPacked(Buffer.from('x'), { seq: 1 }, end, () => true).then(({ at }) => at, String);
  await clock.run(20_000);
  return result;
}

test('a write that NATS says is racing with another is tried until that is settled, and one that is plainly out of place is not', async () => {
  expect([await appendThrough(10164), await appendThrough(10071)]).toEqual([8, expect.stringMatching(/lost the end/)]);
});
