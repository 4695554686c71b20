/** What every driver must do, whatever its protocol. docs/developer/drivers.md lists these. */
import { messageOf } from '../../util/errors';
import type { Clock } from '../../util/time/clock';
import { Bench, INDICATIONS, RESTS_HIGH } from './bench';
import type { Subject } from './subjects';

function insist(condition: boolean, complaint: string): void {
  if (!condition) throw new Error(complaint);
}

/** Gives the stations a run of different images, each half unlike the other, and waits for each to be shown. */
async function walk(bench: Bench, steps: number, from = 1): Promise<void> {
  for (let step = from; step < from + steps; step++) {
    for (const unit of bench.units) unit.indicate(Math.imul(step * 2 + unit.address, 0x9e3779b1));
    await bench.settled();
  }
}

/** Each round holds one answer back, at a different point in the polling, until the next has been asked for. */
async function withLateAnswers(bench: Bench, alone: boolean): Promise<void> {
  const [unit, other] = bench.units;
  for (let round = 1; round <= 4; round++) {
    await walk(bench, 1, round * 3);
    other.silent = alone;
    if (alone) await bench.until('the other station to fail', () => other.status === 'failed');
    const before = bench.link.counts.timeouts;
    let [seen, late, released] = [0, undefined as Uint8Array | undefined, false];
    bench.tamper = (answer, deliver) => {
      if (++seen === round) {
        late = answer;
        return unit.indicate(Math.imul(round, 0x85ebca6b));
      }
      if (late && !released) deliver(late);
      released ||= late !== undefined;
      deliver(answer);
    };
    await bench.until('the late answer', () => released && bench.link.counts.timeouts > before && unit.current);
    other.silent = false;
  }
}

const cases: Record<string, (bench: Bench) => Promise<void>> = {
  async 'reads every indication of each station, at its own place'(bench) {
    for (let index = 0; index < INDICATIONS; index++) {
      bench.units[0].indicate(1 << index);
      bench.units[1].indicate(~(1 << index));
      await bench.settled();
    }
  },

  async 'gives a whole image again when asked'(bench) {
    const [unit] = bench.units;
    const before = unit.recalls;
    bench.link.recall(unit.address);
    await bench.until('the image', () => unit.recalls > before);
  },

  async 'writes controls at rest first, and those that change together in one message'(bench) {
    const [unit, other] = bench.units;
    insist(unit.messages.length === 0, 'a control left its resting level before any was given');
    insist(
      (await bench.send(unit, { steady: { 2: true, 15: true } })) === 'delivered',
      'the controls were not delivered',
    );
    insist(
      JSON.stringify(unit.messages) === '[{"2":true,"15":true}]',
      `the station was sent ${JSON.stringify(unit.messages)}`,
    );
    insist(other.messages.length === 0, 'the other station was sent a control');
  },

  async 'sends a pulse once, although its answer is lost'(bench) {
    const [unit] = bench.units;
    let lost = false;
    bench.tamper = (answer, deliver) => {
      if (lost || unit.messages.length === 0) deliver(answer);
      lost ||= unit.messages.length > 0;
    };
    await bench.send(unit, { pulse: [0, RESTS_HIGH] });
    await bench.until('the pulse to end', () => unit.messages.length >= 2 && !bench.link.outputs(unit.address).pulsing);
    await walk(bench, 2);
    insist(
      unit.edges(0) === 2 && unit.edges(RESTS_HIGH) === 2,
      `the station was sent ${JSON.stringify(unit.messages)}`,
    );
  },

  async 'reports no control as delivered that the station did not get'(bench) {
    const [unit] = bench.units;
    unit.silent = true;
    insist((await bench.send(unit, { pulse: [0] })) !== 'delivered', 'it was reported as delivered');
    await bench.until('the station to fail', () => unit.status === 'failed');
    unit.silent = false;
    await walk(bench, 2);
    insist(unit.messages.length === 0, 'the control was sent when the station returned');
  },

  async 'fails a silent station alone, and recovers it'(bench) {
    const [unit, other] = bench.units;
    unit.silent = true;
    await bench.until('the station to fail', () => unit.status === 'failed');
    other.indicate(0x12345678);
    await bench.until('the other station to be read', () => other.current);
    unit.silent = false;
    await walk(bench, 1);
  },

  async 'recovers from a lost connection'(bench) {
    const [unit] = bench.units;
    bench.drop();
    await bench.until('the station to fail', () => unit.failures > 0);
    await walk(bench, 2);
  },

  async 'takes answers that arrive a byte at a time'(bench) {
    let sent = Promise.resolve();
    bench.tamper = (answer, deliver) => {
      for (const byte of answer)
        sent = sent.then(() => new Promise((go) => setImmediate(() => go(deliver(Uint8Array.of(byte))))));
    };
    await walk(bench, 4);
  },

  async 'takes nothing from noise, or from an answer that was cut short'(bench) {
    let count = 0;
    bench.tamper = (answer, deliver) => {
      count++;
      deliver(
        count === 2
          ? answer.subarray(0, answer.length - 3)
          : count === 9
            ? Uint8Array.of(0xff, 0x00, ...answer)
            : answer,
      );
    };
    for (let from = 1; count < 16; from++) await walk(bench, 1, from);
  },

  "never takes a late answer for another station's": (bench) => withLateAnswers(bench, false),

  'never takes a late answer for another part of the same station': (bench) => withLateAnswers(bench, true),
};

export interface Verdict {
  name: string;
  /** Undefined if it passed. */
  failure: string | undefined;
}

export const caseNames = Object.keys(cases);

export async function runCase(name: string, subject: Subject, clock: Clock): Promise<Verdict> {
  const bench = new Bench(subject, clock);
  const wrong = (): string | undefined => bench.units.map((unit) => unit.wrong).find(Boolean);
  try {
    await bench.start();
    await bench.settled();
    await cases[name]?.(bench);
    return { name, failure: wrong() };
  } catch (error) {
    return { name, failure: wrong() ?? messageOf(error) };
  } finally {
    await bench.stop();
  }
}
