import { expect, test } from 'vitest';
import { ManualClock } from '../testing/manual-clock';
import { Outputs } from './outputs';
import { bytePacking } from './packing';

test.each([
  [1000, 0],
  [700, 0],
  [500, 2],
])(
  'on a slow line, when a pulse of %i ms ends, the byte with a 1 s reset that began with it is sent as %i',
  async (pulseMs, byte) => {
    const clock = new ManualClock();
    const resting = new Map([0, 1].map((bit) => [bit, false]));
    const sent = [];
    let armed = false;
    const wake = () => armed && sent.push(outputs.next().pairs);
    const outputs = new Outputs(resting, bytePacking, clock, wake, 5000, () => ({ exchangeMs: 400, leadMs: 0 }));
    const write = () => {
      const batch = outputs.next();
      outputs.written(batch);
      outputs.delivered(batch);
    };
    outputs.connect();
    write();
    void outputs.send({ pulse: { bits: [0], pulseMs } });
    void outputs.send({ pulse: { bits: [1], pulseMs: 1000, minMs: 500, maxMs: 1500 } });
    write();
    armed = true;
    await clock.run(pulseMs);
    expect(sent[0]).toEqual([[0, byte]]);
  },
);
