import { describe, expect, test } from 'vitest';
import { AxleCounter } from './axle-counter';

function failedCounter() {
  const counter = new AxleCounter();
  const levels = { resetR: false, resetN: true, sweepR: false, sweepN: true, ureR: false, ureN: true };
  const it = {
    counter,
    set(nowMs, changes) {
      Object.assign(levels, changes);
      counter.control((name) => levels[name], nowMs);
      counter.step(false, nowMs);
    },
    at(nowMs, train = false) {
      counter.step(train, nowMs);
      return counter.indications(nowMs);
    },
    pulse(r, n) {
      const edges = [
        r && [r[0], { resetR: true }],
        r && [r[1], { resetR: false }],
        n && [n[0], { resetN: false }],
        n && [n[1], { resetN: true }],
      ];
      const times = [...new Set(edges.filter(Boolean).map(([at]) => at))].sort((a, b) => a - b);
      for (const time of times)
        it.set(time, Object.assign({}, ...edges.filter((edge) => edge?.[0] === time).map(([, change]) => change)));
      return it.at(times.at(-1));
    },
  };
  counter.count = 'disturbed';
  it.set(-5000, {});
  return it;
}

describe('table 4: preparatory reset', () => {
  test.each([
    ['one second, together', [0, 1000], [0, 1000], true],
    ['the shortest', [0, 500], [0, 500], true],
    ['the longest', [0, 1500], [0, 1500], true],
    ['half a second out of step', [0, 1000], [500, 1500], true],
    ['too short', [0, 499], [0, 499], false],
    ['too long', [0, 1501], [0, 1501], false],
    ['only (R) too short', [300, 799], [0, 1000], false],
    ['only (N) too long', [200, 1400], [0, 1501], false],
    ['starts out of step', [0, 1200], [501, 1200], false],
    ['ends out of step', [0, 600], [0, 1101], false],
    ['(R) alone', [0, 1000], undefined, false],
    ['(N) alone', undefined, [0, 1000], false],
  ])('pulses that are %s', (_, r, n, accepted) => {
    expect(failedCounter().pulse(r, n)).toMatchObject({ resetAccepted: accepted, awaitingSweep: accepted });
  });

  test('acceptance is indicated for one second', () => {
    const it = failedCounter();
    it.pulse([0, 1000], [0, 1000]);
    expect([it.at(1999).resetAccepted, it.at(2000).resetAccepted]).toEqual([true, false]);
  });

  test.each([false, true])('both controls at %s remove availability after 1.5 s', (level) => {
    const it = failedCounter();
    it.set(0, { resetR: level, resetN: level });
    expect([it.at(1500).resetAvailable, it.at(1501).resetAvailable]).toEqual([true, false]);
    it.set(3000, { resetR: false, resetN: true });
    expect(it.at(3000)).toMatchObject({ resetAvailable: true, resetAccepted: false });
  });

  test('a sound section takes no reset', () => {
    const it = failedCounter();
    it.counter.count = 'sound';
    expect(it.pulse([0, 1000], [0, 1000]).resetAccepted).toBe(false);
  });
});

test('a section clears only when a train has swept it and sweep has then been removed', () => {
  const it = failedCounter();
  it.set(0, { sweepR: true, sweepN: false });
  it.pulse([0, 1000], [0, 1000]);
  expect(it.at(2000, true)).toMatchObject({ awaitingSweep: true, cleared: false });
  expect(it.at(3000)).toMatchObject({ awaitingSweep: false, cleared: true });
  expect(it.counter.occupied).toBe(true);
  it.set(4000, { sweepR: false, sweepN: true });
  expect(it.counter.occupied).toBe(false);
});

describe.each([false, true])('with both controls at %s', (level) => {
  test('table 6: sweep does not change, and is unavailable after 0.5 s', () => {
    const it = failedCounter();
    it.set(0, { sweepR: true, sweepN: false });
    it.set(100, { sweepR: level, sweepN: level });
    expect(it.at(600)).toMatchObject({ sweepApplied: true, sweepFree: true });
    expect(it.at(601)).toMatchObject({ sweepApplied: true, sweepFree: false });
  });

  test('table 9: URE does not change, and reset availability is locked after 0.5 s', () => {
    const it = failedCounter();
    it.set(0, { ureR: level, ureN: level });
    expect(it.at(501)).toMatchObject({ ureEnabled: false, ureFree: false, ureAvailable: true });
    it.counter.count = 'sound';
    expect(it.at(600).ureAvailable).toBe(true);
    it.set(700, { ureR: false, ureN: true });
    expect(it.at(700)).toMatchObject({ ureFree: true, ureAvailable: false });
  });
});

test("the technician's reset works only under URE, and URE alone resets nothing", () => {
  const it = failedCounter();
  expect(it.counter.resetUnconditionally()).toMatch(/not enabled URE/);
  it.set(0, { ureR: true, ureN: false });
  expect(it.at(10_000).cleared).toBe(false);
  expect(it.counter.resetUnconditionally()).toBeUndefined();
  expect(it.at(10_001).cleared).toBe(true);
});
