import { expect, test } from 'vitest';
import { range } from '../../util/collections';
import { nextPollMs, phaseOf } from './poll-beat';

test('a pause is never longer than pollMs, nor more than a tenth shorter', () => {
  const pauses = range(0, 1000).map((step) => nextPollMs(step * 0.75, 100, 0.25) - step * 0.75);
  expect([Math.min(...pauses), Math.max(...pauses), nextPollMs(7, 0, 0)]).toEqual([90, 100, 7]);
});

test('quick links fall into step in tens, wherever they begin', () => {
  const beats = range(0, 40).map((index) => {
    let ms = index * 13.7;
    for (let polls = 0; polls < 100; polls++) ms = nextPollMs(ms + 2, 100, phaseOf(index, 40));
    return Math.round(ms) % 100;
  });
  expect(beats).toEqual([0, 25, 50, 75].flatMap((beat) => Array(10).fill(beat)));
});
