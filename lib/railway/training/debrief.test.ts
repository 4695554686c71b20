import { expect, test } from 'vitest';
import { debriefOf, debriefSections } from './debrief';

const journal = (...timed) => timed.map(([atS, event], seq) => ({ seq, at: atS * 1000, event }));
const start = [0, { type: 'exercise', stage: 'started', name: 'x', title: 'X', seed: 3 }];
const end = (atS) => [
  atS,
  {
    type: 'exercise',
    stage: 'ended',
    elapsedS: 60,
    trains: [{ name: 'A', delayS: 75, ended: 'completed' }],
    incidents: [],
  },
];
const alarm = (atS, key) => [atS, { type: 'alarm', key, message: key }];
const acknowledged = (atS, key) => [atS, { type: 'alarmAcknowledged', key }];
const outcome = (atS, name, status, more = {}) => [
  atS,
  { type: 'outcome', user: 'pat', name, target: 'P2', status, reason: 'Why', ...more },
];
const cue = (atS, name) => [atS, { type: 'exercise', stage: 'cue', expects: [{ name, target: 'P2' }] }];

test('an alarm is timed from when it first went unanswered, and nothing after the end counts', () => {
  const { alarms } = debriefOf(
    journal(
      start,
      acknowledged(1, 'old'),
      alarm(2, 'a'),
      alarm(5, 'a'),
      acknowledged(9.5, 'a'),
      alarm(10, 'a'),
      end(20),
      acknowledged(21, 'a'),
    ),
  );
  expect(alarms).toEqual([
    { at: 2000, message: 'a', acknowledgedS: 7.5 },
    { at: 10_000, message: 'a' },
  ]);
});

test('an expected command counts only when it is confirmed, and one that came too soon says so', () => {
  const report = debriefOf(
    journal(
      start,
      outcome(1, 'route.set', 'failed', { id: 'from before' }),
      [2, { type: 'command', user: 'pat' }],
      cue(10, 'block.apply'),
      outcome(11, 'block.apply', 'refused'),
      outcome(14, 'block.apply', 'sent'),
      outcome(15, 'block.apply', 'confirmed'),
      outcome(15, 'block.apply', 'confirmed', { unstored: true }),
      outcome(20, 'block.remove', 'confirmed'),
      [22, { type: 'declined', user: 'pat', name: 'route.set', target: '1-5', reason: 'Blocked' }],
      cue(30, 'block.remove'),
      cue(31, 'block.apply'),
      end(40),
    ),
  );
  const [, expected, refused, delay] = debriefSections(report);
  expect([expected.summary, ...expected.rows.map(({ how }) => how)]).toEqual([
    '1 of 3 given when due',
    'after 5 s',
    '10 s too soon',
    'not given',
  ]);
  expect([refused.summary, delay.summary]).toEqual(['2 refused, 0 failed', '1:15 in all']);
});

test('an exercise that was cut off by a restart claims no delay, and takes nothing from after it', () => {
  const report = debriefOf(journal(start, [5, { type: 'started' }], alarm(6, 'a')));
  expect([report.alarms, debriefSections(report)[3].summary]).toEqual([
    [],
    'Not known, since the exercise did not end',
  ]);
});
