import { concerns } from '../railway/alarms/concern';
import { alarmKey, byUrgency, isFlood, isFolded } from '../railway/alarms/order';
import type { Changes } from '../railway/api/messages';
import type { Centre } from '../railway/centre';
import type { Alarm } from '../wire/alarms';
import type { User } from '../wire/roles';
import { Observable } from './observable';

/** No two alarms rank alike, so that each has one place in a sorted list. */
const inOrder = (a: Alarm, b: Alarm): number => byUrgency(a, b) || Number(a.id > b.id) - Number(a.id < b.id);

function placeOf(alarm: Alarm, sorted: readonly Alarm[]): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (inOrder(sorted[middle] as Alarm, alarm) < 0) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** All that decides whether an alarm is in a user's strip, and whether it sounds. */
function groupOf(alarm: Alarm): string {
  const { id, roles, areas, shelf, suppressed, under, acknowledged } = alarm;
  return JSON.stringify([
    roles,
    areas,
    Boolean(shelf ?? suppressed),
    isFolded(alarm) && under,
    acknowledged,
    isFlood(id),
  ]);
}

export interface OwnAlarms {
  /** The most urgent, in order. */
  first: Alarm[];
  /** How many are unacknowledged. */
  waiting: number;
  /** The floods that stand. */
  floods: Alarm[];
}

/** The browser's alarms. They are kept sorted in a few groups, so that neither a change nor the strip has to look at them all. */
export class AlarmStore extends Observable {
  private readonly byKey = new Map<string, Alarm>();
  private readonly groups = new Map<string, Alarm[]>();
  private sorted: readonly Alarm[] | undefined;

  get size(): number {
    return this.byKey.size;
  }

  /** The most urgent first. This is slow in a flood, so read it through `useAlarms`. */
  get all(): readonly Alarm[] {
    return (this.sorted ??= [...this.groups.values()].flat().sort(inOrder));
  }

  get(key: string): Alarm | undefined {
    return this.byKey.get(key);
  }

  /** With no `alarmsGone`, `alarms` is the whole list. */
  apply({ alarms, alarmsGone }: Pick<Changes, 'alarms' | 'alarmsGone'>): void {
    if (!alarms) return;
    if (!alarmsGone) for (const each of [this.byKey, this.groups]) each.clear();
    for (const id of alarmsGone ?? []) if (this.get(alarmKey(id))?.id === id) this.remove(alarmKey(id));
    for (const alarm of alarms) {
      this.remove(alarmKey(alarm.id));
      this.byKey.set(alarmKey(alarm.id), alarm);
      const name = groupOf(alarm);
      const group = this.groups.get(name) ?? [];
      this.groups.set(name, group);
      group.splice(placeOf(alarm, group), 0, alarm);
    }
    this.sorted = undefined;
    this.notify();
  }

  /** Those that are for a user to deal with, with the first `count` of them. */
  own(centre: Centre, user: User, count: number): OwnAlarms {
    const own: OwnAlarms = { first: [], waiting: 0, floods: [] };
    for (const group of this.groups.values()) {
      const [alarm] = group;
      if (!alarm || !concerns(alarm, centre, user) || this.isGathered(alarm)) continue;
      own.first.push(...group.slice(0, count));
      if (!alarm.acknowledged) own.waiting += group.length;
      if (isFlood(alarm.id)) own.floods.push(...group.filter(({ active }) => active));
    }
    return { ...own, first: own.first.sort(inOrder).slice(0, count) };
  }

  /** Whether a flood's alarm stands for it. It never does for one that would otherwise wait in silence. */
  private isGathered(alarm: Alarm): boolean {
    const { under = '', acknowledged } = alarm;
    const flood = isFolded(alarm) ? this.get(under) : undefined;
    return flood !== undefined && !flood.shelf && (acknowledged || !flood.acknowledged);
  }

  private remove(key: string): void {
    const alarm = this.get(key);
    if (!alarm) return;
    this.byKey.delete(key);
    const name = groupOf(alarm);
    const group = this.groups.get(name) ?? [];
    group.splice(placeOf(alarm, group), 1);
    if (group.length === 0) this.groups.delete(name);
  }
}
