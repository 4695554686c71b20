import { expect, test } from 'vitest';
import { parseTime, preciseTime } from './zone';

const SYDNEY = 'Australia/Sydney';

test('the hour that comes twice is told apart by its offset, both ways', () => {
  const [first, second] = ['2026-04-04T15:30:00.007Z', '2026-04-04T16:30:00.007Z'].map(Date.parse);
  expect([first, second].map((at) => preciseTime(at, SYDNEY))).toEqual([
    '2026-04-05 02:30:00.007+11:00',
    '2026-04-05 02:30:00.007+10:00',
  ]);
  expect([true, false].map((earlier) => parseTime('2026-04-05 02:30:00.007', SYDNEY, earlier))).toEqual([
    first,
    second,
  ]);
  expect(parseTime(preciseTime(second, SYDNEY), 'UTC')).toBe(second);
});

test.each([
  ['UTC', '2026-01-01 00:00:00.000+00:00'],
  ['America/St_Johns', '2025-12-31 20:30:00.000-03:30'],
  ['Asia/Kathmandu', '2026-01-01 05:45:00.000+05:45'],
])('in %s', (zone, text) => {
  expect([preciseTime(Date.UTC(2026, 0, 1), zone), parseTime(text.slice(0, 16), zone)]).toEqual([
    text,
    Date.UTC(2026, 0, 1),
  ]);
});

test.each(['2026-10-04 02:30', '2026-02-30 10:00', '2026-01-01 24:00', '01/02/2026', ''])('"%s" is no time', (text) => {
  expect(parseTime(text, SYDNEY)).toBeUndefined();
});
