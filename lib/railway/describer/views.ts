import { append } from '../../collections';
import type { BerthDef, Site } from '../../site/model';
import type { BerthView, FeedBytes, SourceView, Train } from '../../wire/describer';
import { berthsOf } from '../events';
import type { Event } from '../events';
import type { Picture } from '../picture';
import { sourceLoss } from './feed-objects';
import type { DescriberMemory } from './memory';

/** The berths as they are shown: what each holds, and whether that is more than the last that was known. */
export class BerthViews {
  readonly defs: ReadonlyMap<string, BerthDef>;
  /** The berth at the head of each ripple berth's queue. */
  readonly fronts: ReadonlyMap<string, BerthDef>;
  private readonly views = new Map<string, BerthView>();
  private readonly onTrack = new Map<string, string[]>();
  private readonly areas: ReadonlySet<string>;
  private readonly stale = new Set<string>();
  private readonly staleAreas = new Set<string>();

  constructor(
    private readonly site: Site,
    private readonly memory: DescriberMemory,
    private readonly picture: Picture,
  ) {
    this.defs = new Map(site.berths.map((def) => [def.id, def]));
    this.fronts = new Map(site.berths.flatMap((def) => def.queue.map((id) => [id, def] as const)));
    this.areas = new Set(site.feedAreas.map(({ id }) => id));
    for (const def of site.berths) for (const track of this.tracksOf(def)) append(this.onTrack, track, def.id);
    this.touchAll();
  }

  all(): BerthView[] {
    return [...this.views.values()];
  }

  view(id: string): BerthView | undefined {
    return this.views.get(id);
  }

  trains(): Train[] {
    return this.all().flatMap((view) => {
      const history = this.memory.berths.get(view.id)?.holds?.history;
      return history ? { ...view, history } : [];
    });
  }

  feeds(areas: Iterable<string> = this.areas): FeedBytes[] {
    return [...areas].map((area) => ({
      area,
      bytes: (!this.picture.behind && !sourceLoss(area, this.memory) && this.memory.feedBytes.get(area)) || {},
    }));
  }

  sources(): SourceView[] {
    const { describer, feedAreas } = this.site;
    const view =
      (kind: SourceView['kind']) =>
      ({ id, name = id }: { id: string; name?: string }): SourceView => ({
        id,
        name,
        kind,
        status: 'starting',
        ...this.memory.sources.get(id),
        ...(this.picture.behind && { status: 'failed', reason: this.picture.behind }),
      });
    return [
      ...describer.neighbours.map(view('neighbour')),
      ...describer.feeds.map(view('feed')),
      ...feedAreas.map(view('area')),
    ];
  }

  apply(event: Event): void {
    for (const id of berthsOf(event)) this.stale.add(id);
    if (event.type === 'feedBytes' && this.areas.has(event.source)) this.staleAreas.add(event.source);
    if (event.type === 'source' || event.type === 'started' || event.type === 'stopped') this.touchAll();
  }

  /** `objects` are those that have changed. Returns the berths and areas that have. */
  refresh(objects: readonly { id: string }[]): { berths: BerthView[]; feeds: FeedBytes[] } {
    for (const { id } of objects) for (const berth of this.onTrack.get(id) ?? []) this.stale.add(berth);
    const berths = [...this.stale].flatMap((id) => {
      const [view, before] = [this.viewOf(id), this.views.get(id)];
      if (
        !view ||
        (before &&
          view.description === before.description &&
          view.train === before.train &&
          view.at === before.at &&
          view.doubt === before.doubt)
      )
        return [];
      this.views.set(id, view);
      return view;
    });
    const feeds = this.feeds(this.staleAreas);
    this.stale.clear();
    this.staleAreas.clear();
    return { berths, feeds };
  }

  touchAll(): void {
    for (const id of [...this.defs.keys(), ...this.memory.berths.keys()]) this.stale.add(id);
    for (const area of this.areas) this.staleAreas.add(area);
  }

  /** The tracks without which a train could not be seen to leave a berth. */
  private tracksOf({ id, track }: BerthDef): string[] {
    return [track ?? this.fronts.get(id)?.track ?? []].flat();
  }

  private viewOf(id: string): BerthView | undefined {
    const [def, known] = [this.defs.get(id), this.memory.berths.get(id)];
    const area = id.charAt(2) === ':' && this.areas.has(id.slice(0, 2)) ? id.slice(0, 2) : undefined;
    // A description whose berth has left the site stays in sight until it is cancelled.
    if (area ? !known : !def && !known?.holds && !this.views.has(id)) return undefined;
    const source = area ?? def?.source;
    const unseen = def && this.tracksOf(def).find((track) => this.picture.view(track)?.integrity !== 'ok');
    const doubt =
      this.picture.behind ||
      (source && sourceLoss(source, this.memory)) ||
      (unseen && `integrity is lost at track ${unseen}`) ||
      (!def && !area && known?.holds && 'its berth is no longer in the site') ||
      known?.doubt;
    return {
      id,
      description: known?.holds?.description ?? null,
      train: known?.holds?.train ?? null,
      at: known?.at ?? null,
      doubt: doubt ?? null,
    };
  }
}
