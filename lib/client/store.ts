import { Network } from '../model/network';
import type { Layout } from '../model/site';
import type { Changes } from '../railway/api/messages';
import { emptyCentre } from '../railway/centre';
import type { Centre } from '../railway/centre';
import type { Picture } from '../railway/picture';
import { restrictionsOf } from '../railway/restrictions';
import { lastKnownOf } from '../railway/views';
import type { ObjectView } from '../railway/views';
import { BEHIND_ALARM } from '../wire/alarms';
import type { Alarm } from '../wire/alarms';
import type { LinkView } from '../wire/links';
import { AlarmStore } from './alarms';
import { clientFeatures } from './feature';
import type { StorePart, StoreParts } from './feature';
import { Observable } from './observable';

/** The parts of the store that can be watched apart. Every one of them changes when `status` does. */
export const topics = ['status', 'objects', 'integrity', 'restrictions', 'links', 'centre'] as const;
export type Topic = (typeof topics)[number];

/** The browser's picture of the railway. */
export class Store implements Picture {
  readonly network: Network;
  readonly parts = {} as StoreParts;
  /**
   * `integrity` is for an object that loses or regains it, or loses it for another reason. `restrictions` is for one with a
   * block, a key or the like. `status` is also for a viewer server that falls behind or catches up.
   */
  readonly changed = Object.fromEntries(topics.map((topic) => [topic, new Observable()])) as Record<Topic, Observable>;
  private readonly changes = new Observable<readonly string[]>();
  /** Hears of every change, with the ids of the objects in it. A component watches only its own topics. */
  readonly subscribe = this.changes.subscribe;
  readonly alarmStore = new AlarmStore();
  /** Announces every message from the server, heartbeats included. */
  readonly pulse = new Observable();
  status: 'connecting' | 'live' | 'lost' = 'connecting';
  /** The server's time in the last message heard. */
  heardAt: number | undefined;
  links: readonly LinkView[] = [];
  centre: Centre = emptyCentre();
  private readonly views = new Map<string, ObjectView>();

  constructor(readonly layout: Layout) {
    this.network = new Network(layout);
    for (const feature of clientFeatures.get()) Object.assign(this.parts, feature.store?.(layout));
    this.loseAll('the server has not answered yet');
  }

  get unheard(): boolean {
    return this.status !== 'live';
  }

  /** The alarm by which a viewer server says that nothing that it shows is live. */
  get behindAlarm(): Alarm | undefined {
    return this.alarmStore.get(BEHIND_ALARM);
  }

  get alarms(): readonly Alarm[] {
    return this.alarmStore.all;
  }

  view(id: string): ObjectView | undefined {
    return this.views.get(id);
  }

  objects(): ObjectView[] {
    return [...this.views.values()];
  }

  heard(at: number): void {
    this.heardAt = at;
    this.pulse.notify();
  }

  /** The first call after a connection is made must be its snapshot. */
  apply(changes: Changes, whole = this.status !== 'live'): void {
    const { objects, links, centre } = changes;
    const [status, behind] = [this.status, this.behindAlarm];
    const changed = {
      status: false,
      objects: objects.length > 0,
      integrity: false,
      restrictions: false,
      links: Boolean(links),
      centre: Boolean(centre),
    };
    this.status = 'live';
    for (const view of objects) {
      const both = [view, this.views.get(view.id) ?? view];
      changed.integrity ||= both.some(({ integrity }) => integrity === 'lost');
      changed.restrictions ||= both.some((each) => restrictionsOf(each).length > 0);
      this.views.set(view.id, view);
    }
    this.links = links ?? this.links;
    this.centre = centre ?? this.centre;
    for (const part of Object.values(this.parts) as StorePart[]) part.apply(changes, whole);
    this.alarmStore.apply(changes);
    const all = status !== this.status || behind !== this.behindAlarm;
    this.announce(
      objects.map(({ id }) => id),
      topics.filter((topic) => all || changed[topic]),
    );
  }

  lose(): void {
    if (this.status === 'lost') return;
    this.status = 'lost';
    this.loseAll('the server is not being heard');
    this.announce([...this.views.keys()], topics);
  }

  private announce(ids: readonly string[], changed: readonly Topic[]): void {
    for (const topic of changed) this.changed[topic].notify();
    this.changes.notify(ids);
  }

  /** Replaces the states outright, so that no part of the screen can go on showing one by mistake. */
  private loseAll(lostBecause: string): void {
    for (const part of Object.values(this.parts) as StorePart[]) part.lose(lostBecause);
    for (const { id, kind } of this.layout.objects) {
      const before = this.views.get(id);
      const lastKnown = lastKnownOf(before, this.heardAt ?? 0);
      const blocks = before?.blocks.map((block) => ({ ...block, vital: false })) ?? [];
      this.views.set(id, {
        id,
        kind,
        integrity: 'lost',
        state: null,
        lostBecause,
        lastKnown,
        blocks,
        pending: [],
      } as ObjectView);
    }
  }
}
