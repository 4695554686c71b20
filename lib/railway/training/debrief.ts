/** How an exercise went, from the journal alone. */
import type { Debrief } from '../../wire/debrief';
import { commandNamed, labelOf } from '../commands';
import { describeEvent } from '../journal/describe-event';
import type { Entry, Event } from '../journal/events';
import { commandKey } from '../journal/memory';

/** The entries that a debrief reads. */
export const debriefTypes: readonly Event['type'][] = [
  'exercise',
  'started',
  'alarm',
  'alarmAcknowledged',
  'outcome',
  'declined',
  'command',
  'simulation',
];

const named = ({ name, target }: { name: string; target: string }): string => `${labelOf(name)} ${target}`;
const secondsFrom = (from: number, to: number): number => Math.round((to - from) / 100) / 10;

/** `entries` run from an exercise's start. Any beyond its end are ignored. */
export function debriefOf([first, ...rest]: readonly Entry[]): Debrief | undefined {
  if (first?.event.type !== 'exercise' || first.event.stage !== 'started') return undefined;
  const report: Debrief = {
    title: first.event.title,
    seed: first.event.seed,
    at: first.at,
    alarms: [],
    refused: [],
    expected: [],
    story: [],
  };
  const waiting = new Map<string, Debrief['alarms'][number]>();
  const given = new Set<string>();
  const confirmed: { at: number; command: string }[] = [];
  for (const { at, event } of rest) {
    if (event.type === 'exercise' && event.stage === 'ended')
      report.result = { elapsedS: event.elapsedS, trains: event.trains, incidents: event.incidents };
    if (event.type === 'started' || (event.type === 'exercise' && event.stage !== 'cue')) break;
    if (event.type === 'exercise') {
      report.story.push(...[event.happened, event.say].flatMap((text) => (text ? { at, text } : [])));
      report.expected.push(...event.expects.map((each) => ({ at, command: named(each) })));
    } else if (
      event.type === 'alarm' &&
      !event.suppressed &&
      !event.shelved &&
      (event.roles?.includes('signaller') ?? true) &&
      !waiting.has(event.key)
    ) {
      // One that comes again before it is acknowledged has been waiting since the first time.
      const alarm = { at, message: event.message };
      waiting.set(event.key, alarm);
      report.alarms.push(alarm);
    } else if (event.type === 'alarmAcknowledged') {
      const alarm = waiting.get(event.key);
      if (alarm) alarm.acknowledgedS = secondsFrom(alarm.at, at);
      waiting.delete(event.key);
    } else if (event.type === 'simulation' && !/^(speed|start-exercise)/.test(event.action)) {
      report.story.push({ at, text: describeEvent(event, () => undefined) });
    } else if (event.type === 'command') {
      given.add(commandKey(event));
    } else if (
      event.type === 'declined' ||
      (event.type === 'outcome' && !event.unstored && given.has(commandKey(event)))
    ) {
      if (event.type === 'outcome' && event.status === 'confirmed' && commandNamed(event.name))
        report.story.push({ at, text: `${event.user}: ${named(event)}` });
      const status = event.type === 'declined' ? 'refused' : event.status;
      if (status === 'confirmed') confirmed.push({ at, command: named(event) });
      else if (status !== 'sent')
        report.refused.push({ at, user: event.user, command: named(event), status, reason: event.reason });
    }
  }
  for (const expected of report.expected) {
    const index = confirmed.findIndex(({ command }) => command === expected.command);
    const [found] = index < 0 ? [] : confirmed.splice(index, 1);
    if (found) expected.afterS = secondsFrom(expected.at, found.at);
  }
  return report;
}

export interface DebriefSection {
  heading: string;
  summary: string;
  rows: { at?: number; what: string; how: string; poor?: boolean }[];
}

export const minutesAndSeconds = (seconds: number): string =>
  `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, '0')}`;

/** A debrief in words, for the page and the command line alike. */
export function debriefSections({ alarms, refused, expected, story, result }: Debrief): DebriefSection[] {
  const times = alarms.flatMap(({ acknowledgedS }) => acknowledgedS ?? []);
  const { trains = [], incidents = [] } = result ?? {};
  const inTime = ({ afterS = -1 }: Debrief['expected'][number]): boolean => afterS >= 0;
  const sections: DebriefSection[] = [
    {
      heading: 'Time to acknowledge',
      summary:
        alarms.length === 0
          ? 'No alarm'
          : `${times.length} of ${alarms.length} acknowledged${times.length > 0 ? `, the slowest in ${Math.max(...times)} s` : ''}`,
      rows: alarms.map(({ at, message, acknowledgedS }) => ({
        at,
        what: message,
        how: acknowledgedS === undefined ? 'not acknowledged' : `${acknowledgedS} s`,
        poor: acknowledgedS === undefined,
      })),
    },
    {
      heading: 'Expected commands',
      summary:
        expected.length === 0 ? 'None' : `${expected.filter(inTime).length} of ${expected.length} given when due`,
      rows: expected.map((each) => {
        const { at, command, afterS } = each;
        return {
          at,
          what: command,
          how: afterS === undefined ? 'not given' : afterS < 0 ? `${-afterS} s too soon` : `after ${afterS} s`,
          poor: !inTime(each),
        };
      }),
    },
    {
      heading: 'Refused commands',
      summary: `${refused.filter(({ status }) => status === 'refused').length} refused, ${refused.filter(({ status }) => status === 'failed').length} failed`,
      rows: refused.map(({ at, user, command, status, reason }) => ({
        at,
        what: `${user}: ${command}. ${reason}`,
        how: status,
        poor: status === 'refused',
      })),
    },
    {
      heading: 'Train delay',
      summary: result
        ? `${minutesAndSeconds(trains.reduce((sum, { delayS }) => sum + delayS, 0))} in all`
        : 'Not known, since the exercise did not end',
      rows: trains.map(({ name, delayS, ended, missed }) => ({
        what: `${name}, ${ended}${missed ? `; missed its call at ${missed.join(', ')}` : ''}`,
        how: minutesAndSeconds(delayS),
        poor: ended !== 'completed',
      })),
    },
    {
      heading: 'Incidents',
      summary: String(incidents.length),
      rows: incidents.map(({ atS, text }) => ({
        what: text,
        how: `${minutesAndSeconds(atS)} by the railway's clock`,
        poor: true,
      })),
    },
    {
      heading: 'What happened',
      summary: 'in real time',
      rows: story.map(({ at, text }) => ({ at, what: text, how: '' })),
    },
  ];
  return sections.filter(({ heading, rows }) => heading !== 'Incidents' || rows.length > 0);
}
