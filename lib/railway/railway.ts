import type { Network } from '../model/network';
import type { KindName, ObjectDef } from '../model/objects';
import type { Site } from '../model/site';
import { must, sameJson } from '../util/collections';
import type { Alarm } from '../wire/alarms';
import type { LinkView } from '../wire/links';
import { AlarmViews } from './alarms/views';
import { askFeatures, features, fromCatalogue, kindNames, kindOf } from './catalogue';
import { centreOf } from './centre';
import type { Centre } from './centre';
import type { FeatureLists, FeatureViews, RailwayParts } from './feature';
import { compiled } from './compiled';
import { Indications } from './indications';
import { eventSpec } from './journal/describe-event';
import { subjectsOf } from './journal/events';
import type { Entry, Event } from './journal/events';
import { keyOf, remember } from './journal/memory';
import type { Memory } from './journal/memory';
import type { Bits } from './kinds/kind';
import type { Picture } from './picture';
import { lastKnownOf, recordedBlocks } from './views';
import type { Block, ObjectView } from './views';
import type { Guard, Station, Wiring } from './wiring';

/** Nearly every view has two empty lists. */
const NONE = Object.freeze([]) as never[];

const feedReader = fromCatalogue(() =>
  must(
    askFeatures(({ feed }) => feed),
    'a feature that reads feeds',
  ),
);

/** The state of every object, worked out from the site and the journal's entries. */
export class Railway implements Picture {
  readonly network: Network;
  readonly wiring: Wiring;
  readonly lends = true;
  /** The features' own views. */
  readonly parts = {} as RailwayParts;
  readonly alarmViews: AlarmViews;
  behind: string | undefined;
  private readonly indications: Indications;
  /** By each object's index in the network, as in `stale` too. */
  private readonly views: (ObjectView | undefined)[];
  private readonly pending = new Map<string, string[]>();
  private stale = new Map<KindName, Set<number>>();
  private latestAt = 0;
  /** In a cluster, a takeover would lose the blocks from this time on. */
  unsharedFrom = Infinity;
  private readonly featureViews: FeatureViews[];
  private desks: string[] = [];
  private knownCentre: Centre | undefined;

  constructor(
    readonly site: Site,
    readonly memory: Memory,
  ) {
    ({ network: this.network, wiring: this.wiring } = compiled(site));
    this.indications = new Indications(this.wiring, memory);
    this.views = site.objects.map(() => undefined);
    for (const { views } of features()) Object.assign(this.parts, views?.of(this));
    this.featureViews = Object.values(this.parts) as FeatureViews[];
    this.alarmViews = new AlarmViews(site, this.network, memory);
    this.touchAll();
    this.refresh();
    this.takeListChanges();
  }

  view(id: string): ObjectView | undefined {
    const index = this.network.indexOf(id);
    return index === undefined ? undefined : this.views[index];
  }

  get centre(): Centre {
    return (this.knownCentre ??= centreOf(this, this.desks));
  }

  setDesks(desks: string[]): void {
    this.desks = desks;
    this.knownCentre = undefined;
  }

  /** Has everything worked out again, after the memory was replaced or the server fell `behind` or caught up. */
  reconsider(behind: string | undefined): void {
    this.behind = behind;
    this.knownCentre = undefined;
    for (const views of this.featureViews) views.touchAll();
    this.alarmViews.touchAll();
    this.touchAll();
  }

  objects(interlockings?: readonly string[]): ObjectView[] {
    const views = interlockings?.flatMap((each) => this.network.allIn(each).map(({ id }) => this.view(id)));
    return (views ?? this.views).filter((view) => view !== undefined);
  }

  /** The alarms that are not normal, the most urgent first. */
  alarms(): Alarm[] {
    return this.alarmViews.all();
  }

  links(): LinkView[] {
    return this.site.links.map(({ id, stations, systemName, protocol }) => ({
      id,
      system: systemName,
      protocol,
      sides: this.behind ? undefined : this.memory.sides.get(id),
      stations: stations.map(({ address, interlocking }) => {
        const known = this.behind
          ? ({ status: 'failed', reason: this.behind } as const)
          : this.memory.stations.get(keyOf(id, address));
        return { address, interlocking, status: known?.status ?? 'starting', reason: known?.reason };
      }),
    }));
  }

  /** Takes in an entry. States follow at the next `refresh`, so that one message is never seen half applied. */
  apply(entry: Entry): void {
    remember(this.memory, entry);
    for (const views of this.featureViews) views.apply(entry.event);
    this.alarmViews.apply(entry.event);
    this.latestAt = entry.at;
    if (this.concernsCentre(entry.event)) this.knownCentre = undefined;
    this.touchAffected(entry.event);
  }

  /** Of the alarms, the centre shows only those that have no object, as a desk's has not, and an override's. */
  private concernsCentre(event: Event): boolean {
    if ('key' in event) return !event.object || this.network.find(event.object)?.kind === 'equipment';
    return !eventSpec(event).routine;
  }

  setPending(id: string, commands: string[]): void {
    this.pending.set(id, commands);
    this.touch(id);
  }

  /** Returns whether that is a change. */
  setUnshared(from: number): boolean {
    if (from === this.unsharedFrom) return false;
    this.unsharedFrom = from;
    for (const { object } of recordedBlocks(this.memory)) this.touch(object);
    return true;
  }

  /** Works out the objects that may have changed. Returns them all, and the views of those that did. */
  refresh(): { examined: ObjectDef[]; changed: ObjectView[] } {
    const result = { examined: [] as ObjectDef[], changed: [] as ObjectView[] };
    for (const kind of kindNames()) {
      for (const index of this.stale.get(kind) ?? NONE) {
        const def = must(this.site.objects[index], 'object');
        result.examined.push(def);
        const view = this.viewOf(def, index);
        if (sameJson(view, this.views[index])) continue;
        this.views[index] = view;
        result.changed.push(view);
        if (view.blocks.length > 0) this.knownCentre = undefined;
        if (def.kind === 'route') for (const track of [...def.tracks, ...def.overlap]) this.touch(track);
      }
    }
    // V8 links a cleared map's table to its next, so one in the old heap would keep them all from being collected young.
    this.stale = new Map();
    for (const views of this.featureViews) views.refresh(result.changed);
    return result;
  }

  /** The features' own lists. With `down`, nothing in them is known, for that reason. */
  lists(down?: string): FeatureLists {
    return this.gather((views) => views.lists(down));
  }

  /** What has changed in those since the last call. */
  takeListChanges(): FeatureLists {
    return this.gather((views) => views.takeChanges());
  }

  /** The part of those that belongs to some interlockings. */
  narrowed(lists: FeatureLists, interlockings: readonly string[]): FeatureLists {
    return this.gather((views) => views.narrowed(lists, interlockings));
  }

  private gather(take: (views: FeatureViews) => FeatureLists): FeatureLists {
    return this.featureViews.reduce<FeatureLists>((all, views) => Object.assign(all, take(views)), {});
  }

  /** What Signaldesk itself is doing with an object, if anything. */
  automated(id: string): { route?: string } | undefined {
    return askFeatures((feature) => feature.automated?.(id, this.memory));
  }

  private touch(id: string): void {
    const index = this.network.indexOf(id);
    if (index !== undefined) this.touchAt(index);
  }

  private touchAt(index: number): void {
    const { kind } = must(this.site.objects[index], 'object');
    if (!this.stale.get(kind)?.add(index)) this.stale.set(kind, new Set([index]));
  }

  private touchEach(indexes: readonly number[]): void {
    for (const index of indexes) this.touchAt(index);
  }

  private touchAll(): void {
    this.indications.forget();
    for (let index = 0; index < this.views.length; index++) this.touchAt(index);
  }

  /** An object's indications as last received, whatever their quality. */
  bitsOf(id: string): Bits {
    return this.bitsAt(this.network.indexOf(id) ?? -1);
  }

  private bitsAt(index: number): Bits {
    const def = this.site.objects[index];
    if (def?.feed) return feedReader().bits(def, this.memory);
    return (name) => this.indications.valueOf(this.wiring.table.formulaOf(index, name));
  }

  /** Why some station that the object depends on is not being heard. */
  silence(id: string): string | undefined {
    return this.silenceAt(this.network.indexOf(id) ?? -1);
  }

  private silenceAt(index: number): string | undefined {
    if (this.behind) return this.behind;
    const def = this.site.objects[index];
    if (def?.feed) return feedReader().loss(def, this.memory);
    const { stations } = this.wiring.supportAt(index);
    // Mastership matters most when part of a link has failed, so it is known while any of it works.
    const pair = def?.kind === 'mastership' ? def : undefined;
    if (pair && stations.some((station) => this.indications.silenceOf(station) === undefined))
      return this.memory.sides.has(pair.link) ? undefined : `link ${pair.link} has not answered yet`;
    for (const station of stations) {
      const reason = this.indications.silenceOf(station);
      if (reason) return reason;
    }
    return pair || !def ? undefined : askFeatures((feature) => feature.loss?.(def, this));
  }

  /** The copies of the object's indications that differ from what they repeat. */
  strayCopies(id: string): readonly string[] {
    return this.indications.strayCopies(this.network.indexOf(id));
  }

  /** Whether one health indication forbids believing what it covers. */
  fails(guard: Guard): boolean {
    return this.indications.fails(guard);
  }

  /** The object's stations that have not given a whole image since one of its health bits recovered. */
  awaitedRecalls(id: string): readonly Station[] {
    return this.indications.awaitedRecalls(this.network.indexOf(id));
  }

  /** Whether the object is lost only until its stations give a fresh image. */
  awaitsOnlyRecall(id: string): boolean {
    const index = this.network.indexOf(id) ?? -1;
    return this.views[index]?.integrity === 'lost' && !this.silenceAt(index) && !this.indications.failedGuard(index);
  }

  private heartbeatStopped(id: string): boolean {
    return this.wiring
      .indicationsOf(id)
      .some(({ link, name }) =>
        this.memory.sides.get(link)?.sides.some(({ stoppedHeartbeats }) => stoppedHeartbeats.includes(name)),
      );
  }

  private touchAffected(event: Event): void {
    const { wiring } = this;
    switch (event.type) {
      case 'started':
      case 'stopped':
        return this.touchAll();
      case 'station':
        return this.touchEach(wiring.objectsOn(event.link, event.station));
      case 'sides':
        return this.site.objects.forEach(({ kind, indications }, index) => {
          if (kind === 'mastership' || indications.includes('beat')) this.touchAt(index);
        });
      case 'indications':
        for (const name in event.bits) {
          const bit = wiring.table.idOf(event.link, name);
          if (bit === undefined) continue;
          this.touchEach(wiring.table.users.of(bit));
          this.touchEach(wiring.guardedBy(bit));
        }
        return this.touchEach(event.recall ? wiring.objectsOn(event.link, event.station) : NONE);
      default:
        for (const id of eventSpec(event).affects?.(event, this) ?? ('target' in event ? [] : subjectsOf(event)))
          this.touch(id);
    }
  }

  private viewOf(def: ObjectDef, index: number): ObjectView {
    const { id, kind, sourceId } = def;
    const pending = this.pending.get(id) ?? NONE;
    const lostBecause =
      this.silenceAt(index) ??
      this.indications.failedGuard(index) ??
      (this.indications.awaitedRecalls(index).length > 0 ? 'fresh indications are awaited' : undefined);
    const bit = this.bitsAt(index);
    const blocks = this.blocksOf(def, pending, lostBecause === undefined && bit('blocked') === true);
    if (lostBecause !== undefined) {
      const lastKnown = lastKnownOf(this.views[index], this.latestAt);
      return {
        id,
        kind,
        integrity: 'lost',
        state: null,
        lostBecause,
        lastKnown,
        sourceId,
        blocks,
        pending,
      } as ObjectView;
    }
    const state = kindOf(def).state({
      def,
      bit,
      alarmed: (code) => this.memory.alarms.get(keyOf(id, code))?.active === true,
      positionOf: (control) => this.memory.steadyControls.get(keyOf(id, control))?.position,
      automated: this.automated(id),
      stopped: def.indications.includes('beat') && this.heartbeatStopped(id),
      sidesOf: (link) => this.memory.sides.get(link),
      picture: this,
    });
    return { id, kind, integrity: 'ok', state, sourceId, blocks, pending } as ObjectView;
  }

  /** A block is vital only while the interlocking is seen to indicate it. */
  private blocksOf(def: ObjectDef, pending: readonly string[], vital: boolean): Block[] {
    return (
      askFeatures((feature) => feature.blocksOf?.(def, { vital, pending }, this)) ??
      (vital ? [{ reason: 'Applied in the interlocking', by: null, at: null, vital }] : NONE)
    );
  }
}
