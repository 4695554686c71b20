import type { BitDef } from '../model/links';
import { Network } from '../model/network';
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
import { eventSpec } from './journal/describe-event';
import { subjectsOf } from './journal/events';
import type { Entry, Event } from './journal/events';
import { keyOf, remember } from './journal/memory';
import type { Memory } from './journal/memory';
import type { Bits } from './kinds/kind';
import type { Picture } from './picture';
import { lastKnownOf, recordedBlocks } from './views';
import type { Block, ObjectView } from './views';
import { Wiring } from './wiring';
import type { BitLogic, Guard } from './wiring';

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
  private readonly views = new Map<string, ObjectView>();
  private readonly pending = new Map<string, string[]>();
  private readonly stale = new Map<KindName, Set<ObjectDef>>();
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
    this.network = new Network(site);
    this.wiring = new Wiring(site);
    for (const { views } of features()) Object.assign(this.parts, views?.of(this));
    this.featureViews = Object.values(this.parts) as FeatureViews[];
    this.alarmViews = new AlarmViews(site, this.network, memory);
    for (const { id } of site.objects) this.touch(id);
    this.refresh();
    this.takeListChanges();
  }

  view(id: string): ObjectView | undefined {
    return this.views.get(id);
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
    for (const { id } of this.site.objects) this.touch(id);
  }

  objects(interlockings?: readonly string[]): ObjectView[] {
    const defs = interlockings?.flatMap((id) => this.network.allIn(id)) ?? this.site.objects;
    return defs.flatMap(({ id }) => this.views.get(id) ?? []);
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
    for (const id of this.affectedBy(entry.event)) this.touch(id);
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
      for (const def of this.stale.get(kind) ?? []) {
        const { id } = def;
        result.examined.push(def);
        const view = this.viewOf(def);
        if (sameJson(view, this.views.get(id))) continue;
        this.views.set(id, view);
        result.changed.push(view);
        if (view.blocks.length > 0) this.knownCentre = undefined;
        if (def.kind === 'route') for (const track of [...def.tracks, ...def.overlap]) this.touch(track);
      }
    }
    this.stale.clear();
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
    const def = this.network.find(id);
    if (def && !this.stale.get(def.kind)?.add(def)) this.stale.set(def.kind, new Set([def]));
  }

  /** An object's indications as last received, whatever their quality. */
  bitsOf(id: string): Bits {
    const def = this.network.find(id);
    if (def?.feed) return feedReader().bits(def, this.memory);
    const logics = this.wiring.logicsOf(id);
    return (name) => this.valueOf(logics[name]);
  }

  /** Undefined unless every bit of it is known. */
  private valueOf(logic: BitLogic | undefined): boolean | undefined {
    if (!logic) return undefined;
    let some = false;
    for (const term of logic) {
      let all = true;
      for (const { bit, high, key } of term) {
        const known = this.memory.bits.get(key);
        if (!known) return undefined;
        all &&= (known.level !== bit.invert) === high;
      }
      some ||= all;
    }
    return some;
  }

  /** Why some station that the object depends on is not being heard. */
  silence(id: string): string | undefined {
    if (this.behind) return this.behind;
    const def = this.network.find(id);
    if (def?.feed) return feedReader().loss(def, this.memory);
    const reasons = this.wiring.stationsOf(id).map(({ link, station, key }) => {
      const known = this.memory.stations.get(key);
      if (!known) return `link ${link} has not answered yet`;
      return known.status === 'failed' ? `link ${link}, station ${station} has failed (${known.reason})` : undefined;
    });
    // Mastership matters most when part of a link has failed, so it is known while any of it works.
    const pair = def?.kind === 'mastership' ? def : undefined;
    if (pair && reasons.includes(undefined))
      return this.memory.sides.has(pair.link) ? undefined : `link ${pair.link} has not answered yet`;
    return reasons.find(Boolean) ?? (pair || !def ? undefined : askFeatures((feature) => feature.loss?.(def, this)));
  }

  /** The copies of the object's indications that differ from what they repeat. */
  strayCopies(id: string): string[] {
    const copies = this.wiring
      .bitsOf(id)
      .filter(({ direction, copyOf }) => direction === 'indication' && copyOf !== undefined);
    return copies.flatMap((bit) => {
      const original = this.wiring.named(bit.link, bit.copyOf ?? '');
      const heard = this.memory.stations.get(keyOf(bit.link, bit.station))?.status === 'up';
      return original && heard && this.levelOf(bit) !== this.levelOf(original) ? bit.name : [];
    });
  }

  /** Whether one health indication forbids believing what it covers. */
  fails({ object, function: name, failsAt }: Guard): boolean {
    return this.valueOf(this.wiring.logicOf(object, name)) !== !failsAt;
  }

  /** The object's stations that have not given a whole image since one of its health bits recovered. */
  awaitedRecalls(id: string): { link: string; station: number }[] {
    const { wiring, memory } = this;
    let recoveredSeq = 0;
    for (const guard of wiring.guardsOf(id))
      for (const term of wiring.logicOf(guard.object, guard.function) ?? [])
        for (const { key } of term) recoveredSeq = Math.max(recoveredSeq, memory.bits.get(key)?.seq ?? 0);
    return wiring
      .stationsOf(id)
      .filter(
        ({ link, station, key }) =>
          (memory.stations.get(key)?.recalledSeq ?? 0) < recoveredSeq &&
          wiring.indicationsOf(id).some((bit) => bit.link === link && bit.station === station),
      );
  }

  /** Why one of the object's health bits forbids believing it. */
  private failedGuard(id: string): string | undefined {
    return this.wiring.guardsOf(id).find((guard) => this.fails(guard))?.reason;
  }

  /** Whether the object is lost only until its stations give a fresh image. */
  awaitsOnlyRecall(id: string): boolean {
    return this.view(id)?.integrity === 'lost' && !this.silence(id) && !this.failedGuard(id);
  }

  private heartbeatStopped(id: string): boolean {
    return this.wiring
      .indicationsOf(id)
      .some(({ link, name }) =>
        this.memory.sides.get(link)?.sides.some(({ stoppedHeartbeats }) => stoppedHeartbeats.includes(name)),
      );
  }

  private levelOf({ link, name, invert }: BitDef): boolean | undefined {
    const known = this.memory.bits.get(keyOf(link, name));
    return known && known.level !== invert;
  }

  private affectedBy(event: Event): readonly string[] {
    switch (event.type) {
      case 'started':
      case 'stopped':
        return this.site.objects.map(({ id }) => id);
      case 'station':
        return this.wiring.objectsOn(event.link, event.station);
      case 'sides':
        return this.site.objects.flatMap(({ id, kind, indications }) =>
          kind === 'mastership' || indications.includes('beat') ? id : [],
        );
      case 'indications': {
        const fed: string[] = [];
        for (const name in event.bits) {
          const bit = this.wiring.named(event.link, name);
          for (const { object } of bit?.uses ?? []) fed.push(object);
          for (const object of bit ? this.wiring.guardedBy(bit) : []) fed.push(object);
        }
        return event.recall ? fed.concat(this.wiring.objectsOn(event.link, event.station)) : fed;
      }
      default:
        return eventSpec(event).affects?.(event, this) ?? ('target' in event ? [] : subjectsOf(event));
    }
  }

  private viewOf(def: ObjectDef): ObjectView {
    const { id, kind, sourceId } = def;
    const pending = this.pending.get(id) ?? NONE;
    const lostBecause =
      this.silence(id) ??
      this.failedGuard(id) ??
      (this.awaitedRecalls(id).length > 0 ? 'fresh indications are awaited' : undefined);
    const blocks = this.blocksOf(def, pending, lostBecause !== undefined);
    if (lostBecause !== undefined) {
      const lastKnown = lastKnownOf(this.views.get(id), this.latestAt);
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
      bit: this.bitsOf(id),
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
  private blocksOf(def: ObjectDef, pending: readonly string[], lost: boolean): Block[] {
    const vital = !lost && this.bitsOf(def.id)('blocked') === true;
    return (
      askFeatures((feature) => feature.blocksOf?.(def, { vital, pending }, this)) ??
      (vital ? [{ reason: 'Applied in the interlocking', by: null, at: null, vital }] : NONE)
    );
  }
}
