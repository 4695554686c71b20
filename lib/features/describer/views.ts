import type { BerthDef } from '../../model/describer';
import type { Site } from '../../model/site';
import type { FeatureLists, FeatureViews } from '../../railway/feature';
import type { Event } from '../../railway/journal/events';
import type { Picture } from '../../railway/picture';
import { append, groupBy, sameJson, unique } from '../../util/collections';
import { berthsOf } from './events';
import { sourceLoss } from './feed-objects';
import type { DescriberMemory } from './memory';
import { Notes } from './notes';
import { isStray } from './stray-alarms';
import type { BerthView, FeedBytes, SourceView, Train } from './wire';

declare module '../../railway/feature' {
  interface RailwayParts {
    berths: BerthViews;
  }
}

/** Empties a map, and returns what it had, if anything. */
function takeAll<T>(map: Map<string, T>): T[] | undefined {
  const values = map.size > 0 ? [...map.values()] : undefined;
  if (map.size > 0) map.clear();
  return values;
}

/** The berths as they are shown: what each holds, and whether that is more than the last that was known. */
export class BerthViews implements FeatureViews {
  readonly defs: ReadonlyMap<string, BerthDef>;
  /** The berth at the head of each ripple berth's queue. */
  readonly fronts: ReadonlyMap<string, BerthDef>;
  private readonly views = new Map<string, BerthView>();
  private readonly onTrack = new Map<string, string[]>();
  private readonly needed = new Map<string, string[]>();
  private readonly areas: ReadonlyMap<string, Notes>;
  private readonly stale = new Set<string>();
  private readonly staleAreas = new Set<string>();
  private readonly changed = { berths: new Map<string, BerthView>(), feeds: new Map<string, FeedBytes>() };

  constructor(
    private readonly site: Site,
    private readonly memory: DescriberMemory,
    private readonly picture: Picture,
  ) {
    this.defs = new Map(site.berths.map((def) => [def.id, def]));
    this.fronts = new Map(site.berths.flatMap((def) => def.queue.map((id) => [id, def] as const)));
    this.areas = new Map(
      site.feedAreas.map((area) => {
        const drawn = site.berths.flatMap(({ id, source }) => (source === area.id ? id.slice(3) : []));
        return [area.id, new Notes(area, drawn)];
      }),
    );
    const leaving = groupBy(site.describer.steps, ({ from }) => from);
    for (const def of site.berths) {
      const { id, track } = this.fronts.get(def.id) ?? def;
      const ahead = leaving.get(id)?.map((step) => step.track) ?? [];
      this.needed.set(def.id, unique([def.track ?? track ?? [], ahead].flat()));
      for (const each of this.tracksOf(def.id)) append(this.onTrack, each, def.id);
    }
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
      return history && !view.note ? { ...view, history } : [];
    });
  }

  feeds(areas: Iterable<string> = this.areas.keys()): FeedBytes[] {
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

  refresh(objects: readonly { id: string }[]): void {
    for (const { id } of objects) for (const berth of this.onTrack.get(id) ?? []) this.stale.add(berth);
    for (const id of this.stale) {
      const view = this.viewOf(id);
      if (view && !sameJson(view, this.views.get(id)))
        for (const each of [this.views, this.changed.berths]) each.set(id, view);
    }
    for (const feed of this.feeds(this.staleAreas)) this.changed.feeds.set(feed.area, feed);
    for (const set of [this.stale, this.staleAreas]) if (set.size > 0) set.clear();
  }

  takeChanges(): FeatureLists {
    return { berths: takeAll(this.changed.berths), feeds: takeAll(this.changed.feeds) };
  }

  lists(down?: string): FeatureLists {
    return {
      berths: this.all().map((berth) => (down ? { ...berth, doubt: down } : berth)),
      feeds: this.feeds().map((feed) => (down ? { ...feed, bytes: {} } : feed)),
    };
  }

  narrowed({ berths, feeds }: FeatureLists, interlockings: readonly string[]): FeatureLists {
    const wanted = (id = ''): boolean => interlockings.includes(id);
    return {
      berths: berths?.filter(({ id }) => wanted(this.defs.get(id)?.interlocking ?? id.split(':')[0])),
      feeds: feeds?.filter(({ area }) => wanted(area)),
    };
  }

  touchAll(): void {
    for (const id of [...this.defs.keys(), ...this.memory.berths.keys()]) this.stale.add(id);
    for (const area of this.areas.keys()) this.staleAreas.add(area);
  }

  /** The tracks without which a train could not be seen to leave a berth. */
  tracksOf(id: string): readonly string[] {
    return this.needed.get(id) ?? [];
  }

  private viewOf(id: string): BerthView | undefined {
    const [def, known] = [this.defs.get(id), this.memory.berths.get(id)];
    const area = id.charAt(2) === ':' && this.areas.has(id.slice(0, 2)) ? id.slice(0, 2) : undefined;
    // A description whose berth has left the site stays in sight until it is cancelled.
    if (area ? !known : !def && !known?.holds && !this.views.has(id)) return undefined;
    const source = area ?? def?.source;
    const unseen = this.tracksOf(id).find((track) => this.picture.view(track)?.integrity !== 'ok');
    const unheard =
      this.picture.behind ||
      (source && sourceLoss(source, this.memory)) ||
      (unseen && `integrity is lost at track ${unseen}`) ||
      (!def && !area && known?.holds && 'its berth is no longer in the site');
    const doubt = unheard || (known?.doubt ?? known?.holds?.doubt);
    const confirmable = !unheard && known?.holds?.doubt !== undefined && !isStray(known.doubt);
    const note = known && this.areas.get(area ?? '')?.of(id.slice(3), known);
    return {
      id,
      description: known?.holds?.description ?? null,
      train: note ? null : (known?.holds?.train ?? null),
      at: known?.at ?? null,
      doubt: doubt ?? null,
      ...(confirmable && { confirmable }),
      ...(note && { note }),
    };
  }
}
