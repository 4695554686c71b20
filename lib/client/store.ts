import { lastKnownOf } from '../railway/picture';
import type { Picture } from '../railway/picture';
import { restrictionsOf } from '../railway/restrictions';
import type { Layout } from '../model/site';
import { Network } from '../model/network';
import { emptyCentre } from '../wire/centre';
import type { Centre } from '../wire/centre';
import type { Changes } from '../wire/messages';
import type { Alarm, LinkView, ObjectView } from '../wire/states';
import { AlarmStore } from './alarms';
import { BerthStore } from '../../components/features/describer/berth-store';
import { Observable } from './observable';

/** The browser's picture of the railway. It announces the ids of the objects that changed. */
export class Store extends Observable<readonly string[]> implements Picture {
  readonly network: Network;
  readonly berths: BerthStore;
  readonly alarmStore = new AlarmStore();
  /** Announces every message from the server, heartbeats included. */
  readonly pulse = new Observable();
  status: 'connecting' | 'live' | 'lost' = 'connecting';
  /** The server's time in the last message heard. */
  heardAt: number | undefined;
  /** Changes whenever any object loses or regains integrity, or loses it for another reason. */
  integrityVersion = 0;
  /** Changes whenever an object with a block, a key or the like does. */
  restrictionsVersion = 0;
  links: readonly LinkView[] = [];
  centre: Centre = emptyCentre;
  private readonly views = new Map<string, ObjectView>();

  constructor(readonly layout: Layout) {
    super();
    this.network = new Network(layout);
    this.berths = new BerthStore(layout);
    this.loseAll('the server has not answered yet');
  }

  get unheard(): boolean {
    return this.status !== 'live';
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
    this.berths.apply(changes, whole);
    this.status = 'live';
    for (const view of objects) {
      const both = [view, this.views.get(view.id) ?? view];
      if (both.some(({ integrity }) => integrity === 'lost')) this.integrityVersion++;
      if (both.some((each) => restrictionsOf(each).length > 0)) this.restrictionsVersion++;
      this.views.set(view.id, view);
    }
    this.links = links ?? this.links;
    this.centre = centre ?? this.centre;
    this.alarmStore.apply(changes);
    this.notify(objects.map(({ id }) => id));
  }

  lose(): void {
    if (this.status === 'lost') return;
    this.status = 'lost';
    this.loseAll('the server is not being heard');
    this.notify([...this.views.keys()]);
  }

  /** Replaces the states outright, so that no part of the screen can go on showing one by mistake. */
  private loseAll(lostBecause: string): void {
    this.integrityVersion++;
    this.berths.lose(lostBecause);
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
