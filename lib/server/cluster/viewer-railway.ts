import { loadMemory } from '../../journal/snapshot';
import type { JournalThread } from '../../journal/thread';
import type { Site } from '../../model/site';
import type { Changes } from '../../railway/api/messages';
import type { Event } from '../../railway/journal/events';
import { emptyMemory } from '../../railway/journal/memory';
import { Railway } from '../../railway/railway';
import type { Clock } from '../../util/time/clock';
import { BEHIND_ALARM } from '../../wire/alarms';
import type { Bundle } from './journal-stream';

/** A viewer server's railway, worked out from the entries that it follows by the code that runs live. */
export class ViewerRailway {
  readonly railway: Railway;
  private readonly watchers: ((changes: Changes) => void)[] = [];
  private announced: Partial<Record<keyof Changes, string>> = {};
  private loaded = false;

  constructor(
    site: Site,
    private readonly disk: JournalThread,
    private readonly clock: Clock,
    /** What a viewer server's own users do cannot go into the journal. */
    readonly record: (event: Event) => void,
  ) {
    this.railway = new Railway(site, emptyMemory());
    this.setBehind('this viewer server has not caught up yet');
  }

  onChanges(watcher: (changes: Changes) => void): void {
    this.watchers.push(watcher);
  }

  /** With no stretches, it reads the journal afresh. */
  async take(stretches: readonly Bundle[] | undefined): Promise<void> {
    const { railway } = this;
    if (stretches && this.loaded) {
      const entries = stretches.flatMap((stretch) => stretch.entries.map(({ entry }) => entry));
      for (const entry of entries) railway.apply(entry);
      return this.announce(entries.some(({ event }) => event.type !== 'indications' && event.type !== 'controls'));
    }
    const { memory } = await this.disk.thread.call('saved');
    Object.assign(railway.memory, loadMemory(memory));
    this.loaded = true;
    this.show(railway.behind);
  }

  setDesks(desks: string[]): void {
    if (desks.join() === this.railway.centre.desks.join()) return;
    this.railway.setDesks(desks);
    this.announce(true);
  }

  /** With a reason, everything loses integrity. */
  setBehind(behind: string | undefined): void {
    if (behind !== this.railway.behind) this.show(behind);
  }

  private show(behind: string | undefined): void {
    const { alarms } = this.railway.memory;
    if (behind === undefined) alarms.delete(BEHIND_ALARM);
    else
      alarms.set(BEHIND_ALARM, {
        id: BEHIND_ALARM,
        object: null,
        priority: 'high',
        message: `Nothing here is live: ${behind}`,
        advice: 'The other alarms may be out of date too. If it lasts, call the maintainer.',
        raisedAt: this.clock.wallMs(),
        active: true,
        acknowledged: false,
      });
    this.railway.reconsider(behind);
    this.announce(true);
  }

  private announce(lists: boolean): void {
    const { railway } = this;
    const { changed } = railway.refresh();
    const ifChanged = <T>(name: keyof Changes, value: T): T | undefined => {
      const [before, text] = [this.announced[name], JSON.stringify(value)];
      this.announced[name] = text;
      return text === before ? undefined : value;
    };
    const changes: Changes = {
      objects: changed,
      ...railway.alarmViews.takeChanges(),
      links: lists ? ifChanged('links', railway.links()) : undefined,
      centre: ifChanged('centre', railway.centre),
      ...railway.takeListChanges(),
    };
    for (const watcher of this.watchers) watcher(changes);
  }
}
