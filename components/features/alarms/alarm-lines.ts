/** The page of alarms as lines: each alarm, with its consequences beneath it. */
import { alarmKey, isFlood, isFolded } from '../../../lib/railway/alarms/order';
import { groupBy } from '../../../lib/util/collections';
import type { Alarm } from '../../../lib/wire/alarms';

/** More consequences than this are folded away until they are asked for. */
const SHOWN = 12;

export type AlarmLine =
  | { id: string; alarm: Alarm; beneath: boolean }
  /** Opens or closes the alarms beneath the key `under`. With `left`, their flood's own alarm has gone, and that is what it said. */
  | { id: string; under: string; count: number; open: boolean; left?: string };

/** By time alone, so that rows keep their order as their states change. */
const newestFirst = (a: Alarm, b: Alarm): number =>
  b.raisedAt - a.raisedAt || Number(a.id > b.id) - Number(a.id < b.id);

/** Floods come first, since they explain the rest, and what they put in doubt comes last. */
const partOf = ({ id, under }: Alarm): number => (isFlood(id) ? 0 : isFlood(under) ? 2 : 1);

export function alarmLines(alarms: readonly Alarm[], opened: readonly string[]): AlarmLine[] {
  const byKey = new Map(alarms.map((alarm) => [alarmKey(alarm.id), alarm]));
  const parentOf = (alarm: Alarm): string => {
    const { under = '', suppressed, acknowledged } = alarm;
    if (isFlood(under) && !isFolded(alarm)) return '';
    const parent = byKey.get(under);
    // One that still waits is never folded beneath an alarm that has been dealt with.
    if (!parent) return isFlood(under) && suppressed ? under : '';
    return acknowledged || !parent.acknowledged ? under : '';
  };
  const groups = groupBy(alarms, parentOf);
  const beneath = (under: string, left?: string): AlarmLine[] => {
    const group = groups.get(under) ?? [];
    const folds = left !== undefined || group.length > (isFlood(under) ? 0 : SHOWN);
    const open = !folds || opened.includes(under);
    return [
      ...(folds ? [{ id: `beneath ${under}`, under, count: group.length, open, left }] : []),
      ...(open ? group.sort(newestFirst).map((alarm) => ({ id: alarm.id, alarm, beneath: true })) : []),
    ];
  };
  return [
    ...(groups.get('') ?? [])
      .sort((a, b) => partOf(a) - partOf(b) || newestFirst(a, b))
      .flatMap((alarm) => [{ id: alarm.id, alarm, beneath: false }, ...beneath(alarmKey(alarm.id))]),
    ...[...groups.keys()]
      .sort()
      .flatMap((under) => (under && !byKey.has(under) ? beneath(under, groups.get(under)?.[0]?.suppressed) : [])),
  ];
}
