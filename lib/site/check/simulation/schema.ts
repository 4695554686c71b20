/** The simulator's settings, and format 1 of timetables and exercises. docs/engineer/simulator.md and exercises.md describe them. */
import { z } from 'zod';
import { faultNames } from '../../../model/faults';
import { gauges } from '../../../model/simulation';
import { flag, number, oneOf, oneOrMore, parsed, settings, text, whole } from '../../../model/values';

export const TIMETABLE_FORMAT = 1;
export const EXERCISE_FORMAT = 1;

export const seconds = number(0, 3600);
export const trackGauge = oneOf([...gauges, 'dual']);

export const simulation = settings({
  pointsTravelS: number(0, 60).default(3),
  pointsCutOffS: number(1, 120).optional(),
  selfRestoreS: seconds.default(20),
  pickUpS: number(0.1, 30).default(1),
  approachLockS: seconds.optional(),
  shuntApproachLockS: seconds.optional(),
  routeReleaseS: seconds.optional(),
  approachClearS: seconds.optional(),
  brakingMs2: number(0.05, 1.2).optional(),
  singleLineRevertS: number(1, 86_400).default(30),
  revertS: number(1, 86_400).default(1800),
  crossingWarningS: number(1, 300).default(25),
  roadOpenS: number(0, 300).default(15),
  gauge: trackGauge.default('standard'),
  dwellS: seconds.default(20),
}).prefault({});

const consist = { lengthM: number(5, 2000).default(100), gauge: oneOf(gauges).optional() };

export const service = settings({
  name: text,
  from: text,
  calls: oneOrMore(text),
  everyS: number(5, 86_400),
  firstS: number(0, 86_400).default(0),
  maxTrains: whole(1, 50).default(2),
  ...consist,
});

export const singleLine = settings({ tracks: oneOrMore(text), permissive: flag.default(false) });

const timeOfDay = parsed('must be a time of day, like 06:30 or 06:30:15', (value) => {
  const [, hours, minutes, rest = '0'] = /^(\d{1,2}):([0-5]\d)(?::([0-5]\d))?$/.exec(value) ?? [];
  return hours === undefined || Number(hours) > 47
    ? undefined
    : Number(hours) * 3600 + Number(minutes) * 60 + Number(rest);
});

const minutesOf = (value: string): number | undefined =>
  /^\d{1,3}:[0-5]\d$/.test(value) ? parseInt(value) * 60 + Number(value.slice(-2)) : undefined;
export const elapsed = parsed('must be minutes and seconds, like 12:00', minutesOf);

const appearance = { from: text.optional(), signal: text.optional(), speedKmh: number(1, 1000).optional(), ...consist };

export const timetable = {
  start: timeOfDay,
  train: settings({ at: timeOfDay, service: text, ...appearance }),
  service: settings({
    calls: z
      .array(
        settings({
          track: text,
          arrive: timeOfDay.optional(),
          depart: timeOfDay.optional(),
          pass: z.union([flag, timeOfDay], { error: 'must be true, or a time of day' }).optional(),
        }),
        { error: 'must be a list' },
      )
      .default([]),
    then: text.optional(),
  }).prefault({}),
};

export const prose = parsed('must be text', (value) => (value && value.length <= 2000 ? value : undefined));

const fault = parsed(
  `must be a fault and its target, like "miscount DL"; the faults are ${faultNames.join(', ')}`,
  (value) => {
    const [name, target, more] = value.split(/\s+/);
    const known = faultNames.find((each) => each === name);
    return known && target && !more ? { fault: known, target } : undefined;
  },
);

const commands = parsed('must be commands and their targets, like "block.apply P2, block.apply 1"', (value) => {
  const pairs = value.split(',').map((each) => each.trim().split(/\s+/));
  return pairs.every((pair) => pair.length === 2)
    ? pairs.map(([name = '', target = '']) => ({ name, target }))
    : undefined;
});

export const event = settings({
  at: parsed('must be minutes and seconds, or a range of them, like 1:30 or 1:00-2:00', (value) => {
    const [fromS, toS = fromS, more] = value.split(/\s*-\s*/).map((each) => minutesOf(each) ?? NaN);
    return fromS !== undefined && toS !== undefined && fromS <= toS && more === undefined ? { fromS, toS } : undefined;
  }),
  train: settings({ name: text, calls: oneOrMore(text).default([]), ...appearance }).optional(),
  fail: oneOrMore(fault).optional(),
  restore: oneOrMore(fault).optional(),
  say: oneOrMore(prose).optional(),
  expect: oneOrMore(commands).optional(),
});
