import type { Network } from '../../model/network';
import type { Site } from '../../model/site';
import { sameJson } from '../../util/collections';
import type { Alarm } from '../../wire/alarms';
import type { Changes } from '../api/messages';
import type { Event } from '../journal/events';
import type { Memory } from '../journal/memory';
import { alarmState } from './memory';
import { floodedInterlocking, isFlood, rankOf } from './order';

export type AlarmChanges = Pick<Changes, 'alarms' | 'alarmsGone'>;

/** Its rank is worked out once, since a sort of thousands would otherwise hold up the field. */
interface Ranked {
  view: Alarm;
  rank: number;
  raisedAt: number;
}

/** The alarms as clients are given them: all of them, or only those that have changed. */
export class AlarmViews {
  /** The memory's alarms as they were when their changes were last taken. An alarm is replaced, and never altered. */
  private readonly taken: Map<string, Alarm>;
  private readonly touched = new Set<string>();
  private readonly views = new WeakMap<Alarm, Ranked>();

  constructor(
    private readonly site: Site,
    private readonly network: Network,
    private readonly memory: Memory,
  ) {
    this.taken = new Map(memory.alarms);
  }

  apply(event: Event): void {
    if ('key' in event) this.touched.add(event.key);
    if (event.type === 'alarm') for (const key of event.gathers ?? []) this.touched.add(key);
  }

  touchAll(): void {
    for (const key of [...this.taken.keys(), ...this.memory.alarms.keys()]) this.touched.add(key);
  }

  get(key: string): Alarm | undefined {
    const alarm = this.memory.alarms.get(key);
    return alarm && this.ranked(key, alarm).view;
  }

  all(): Alarm[] {
    return Array.from(this.memory.alarms, ([key, alarm]) => this.ranked(key, alarm))
      .sort((a, b) => a.rank - b.rank || b.raisedAt - a.raisedAt)
      .map(({ view }) => view);
  }

  /** What has changed since the last call. It has both lists, or neither. */
  takeChanges(): AlarmChanges {
    if (this.touched.size === 0) return {};
    const [alarms, alarmsGone]: [Alarm[], string[]] = [[], []];
    for (const key of this.touched) {
      const [was, now] = [this.taken.get(key), this.memory.alarms.get(key)];
      if (was && was.id !== now?.id) alarmsGone.push(was.id);
      if (now && !sameJson(was, now)) alarms.push(this.ranked(key, now).view);
      if (now) this.taken.set(key, now);
      else this.taken.delete(key);
    }
    if (this.touched.size > 0) this.touched.clear();
    return alarms.length + alarmsGone.length > 0 ? { alarms, alarmsGone } : {};
  }

  private ranked(key: string, alarm: Alarm): Ranked {
    const known = this.views.get(alarm);
    if (known) return known;
    const view = { ...alarm, state: alarmState(alarm), areas: this.areasOf(key, alarm) };
    const made = { view, rank: rankOf(alarm), raisedAt: alarm.raisedAt };
    this.views.set(alarm, made);
    return made;
  }

  private areasOf(key: string, { object }: Alarm): string[] {
    if (isFlood(key)) return [floodedInterlocking(key)];
    const link = /^link:([^/]*)/.exec(key)?.[1];
    if (link) return this.site.interlockings.flatMap((each) => (each.link === link ? each.id : []));
    const def = this.network.find(object ?? '');
    return def ? [def.interlocking] : [];
  }
}
