import type { Network } from '../../model/network';
import type { RouteDef, SignalDef } from '../../model/objects';
import type { SingleLine } from '../../model/simulation';
import { must } from '../../util/collections';
import { approachOf } from './approach';
import { overlapPoints } from './overlaps';
import type { OverlapPoints, PointsLie } from './overlaps';
import { PointsControl } from './points-control';
import { Release } from './release';
import type { Setting } from './setting';
import { SingleLines } from './single-lines';
import type { SingleLineEntry } from './single-lines';
import type { Approach, Times } from './times';
import { otherLie } from './trackside';
import type { Trackside } from './trackside';

/** Two signals can each have an overlap on one track if it is this long. */
const TWO_OVERLAPS_M = 400;

/** What never changes about a route. */
interface Plan extends OverlapPoints {
  /** The single line that it leads into, and the one that its exit signal does. */
  enters?: SingleLineEntry;
  leadsTo?: SingleLineEntry;
  /** Everything that its interlocking must hear of, which may be a neighbour's. */
  depends: string[];
}

const away = ({ id, lie }: PointsLie): PointsLie => ({ id, lie: otherLie(lie) });

/** Route setting and locking, for all of a site's interlockings together. */
export class Interlocking {
  readonly blocked = new Set<string>();
  /** Automatic signals that have been replaced to stop. */
  readonly replaced = new Set<string>();
  /** Signals on auto re-clear, each with the route that it last had. */
  readonly reclearing = new Map<string, RouteDef | undefined>();
  /** The routes that are set, by entrance signal. */
  readonly set = new Map<string, Setting>();
  /** By section. These outlast the route itself, and release behind the train. */
  readonly locks = new Map<string, Setting>();
  /** Every setting that still holds anything. */
  readonly settings = new Set<Setting>();
  /** Single lines whose direction the signaller has overridden. */
  readonly overridden = new Set<SingleLine>();
  /** The interlockings whose override is at SIGNALS ON, and at AUTO. */
  readonly signalsOn = new Set<string>();
  readonly inAuto = new Set<string>();
  readonly singleLines: SingleLines;
  readonly points: PointsControl;
  readonly release: Release;
  /** The railway's time, which stops when it is paused. */
  nowMs = 0;
  private readonly network: Network;
  private readonly plans = new Map<RouteDef, Plan>();

  constructor(
    private readonly trackside: Trackside,
    readonly times: Times,
  ) {
    const { network } = trackside;
    this.network = network;
    this.singleLines = new SingleLines(times.settings.singleLines, trackside);
    this.points = new PointsControl(
      trackside,
      times.settings.selfRestoreS * 1000,
      (id) => !this.pointsLocked(id) && !this.blocked.has(id),
    );
    this.release = new Release(trackside, times, (signal) => this.approachOf(signal));
    for (const route of network.all('route')) {
      const enters = this.singleLines.enteredBy(route.steps);
      const leadsTo = this.singleLines.enteredBy(network.routesFrom(route.exit).flatMap(({ steps }) => steps));
      const depends = [...route.tracks, ...route.overlap, ...(enters?.line.tracks ?? [])];
      this.plans.set(route, { ...overlapPoints(route, network), enters, leadsTo, depends });
    }
  }

  planOf(route: RouteDef): Plan {
    return must(this.plans.get(route), route.id);
  }

  isSet(route: RouteDef): boolean {
    return this.set.get(route.entrance)?.def === route;
  }

  approachOf(signal: SignalDef): Approach {
    const leadsHere = ({ id }: SignalDef): boolean =>
      [...this.settings].some(({ def }) => def.entrance === id || def.via.includes(id));
    return approachOf(signal, this.trackside, this.times, leadsHere);
  }

  overlapHolders(track: string): Setting[] {
    return this.settings.size > 0 && this.trackside.inForce('overlaps')
      ? [...this.settings].filter(({ def, overlapHeld }) => overlapHeld && def.overlap.includes(track))
      : [];
  }

  /** Whether a route or a train holds the points where they are. */
  pointsLocked(id: string): boolean {
    const { trackside } = this;
    const { inForce } = trackside;
    const held = (track: string): boolean =>
      (this.locks.has(track) && inForce('route locking of points')) ||
      (trackside.occupied(track) && inForce('track locking of points'));
    if (trackside.has('isolated', id) || this.network.get('points', id).ends.some(({ track }) => held(track)))
      return true;
    for (const { overlapHeld, overlapPoints: lies } of this.settings)
      if (overlapHeld && lies.some((each) => each.id === id)) return true;
    return false;
  }

  available(route: RouteDef): boolean {
    const { trackside, network } = this;
    const { enters, depends } = this.planOf(route);
    if (this.set.has(route.entrance) || !depends.every((id) => trackside.hears(route.interlocking, id))) return false;
    const crossed = trackside.inForce('diamonds') ? network.crossedBy(route.tracks) : [];
    const used = (): string[] => [
      route.id,
      route.entrance,
      ...route.via,
      ...route.tracks,
      ...crossed,
      ...route.points.map(({ id }) => id),
    ];
    const locked = (id: string): boolean => this.locks.has(id);
    const canLie = ({ id, lie }: PointsLie): boolean =>
      (this.points.keys.get(id) ?? lie) === lie &&
      (trackside.called(id) === lie || (!this.pointsLocked(id) && !this.blocked.has(id)));
    return (
      !(this.blocked.size > 0 && trackside.inForce('blocks') && used().some((id) => this.blocked.has(id))) &&
      !(trackside.inForce('opposing routes') && route.tracks.some(locked)) &&
      !crossed.some(locked) &&
      route.tracks.every(
        (id) => !trackside.unsafe.has(id) && this.overlapHolders(id).every(({ def }) => def.exit === route.entrance),
      ) &&
      route.overlap.every((id) => this.overlapFree(id, route)) &&
      [...route.points, ...this.overlapLies(route)].every(canLie) &&
      (!enters || (!this.singleLines.opposed(enters) && this.facing(enters).every((each) => this.liesAway(each))))
    );
  }

  /** A call that cannot be met at once is forgotten. One that can is latched, whatever becomes of its control. */
  request(route: RouteDef): void {
    if (!this.available(route)) return;
    const { enters } = this.planOf(route);
    const lies = this.overlapLies(route);
    for (const { id, lie } of [...route.points, ...lies]) {
      if (this.trackside.called(id) !== lie || !this.pointsLocked(id)) this.trackside.call(id, lie);
    }
    for (const other of enters ? this.facing(enters) : [])
      other.overlapPoints.push(...this.planOf(other.def).left.map(away));
    if (enters) this.singleLines.claim(enters);
    const setting: Setting = {
      def: route,
      setMs: this.trackside.nowMs,
      locked: [...route.tracks],
      overlapHeld: true,
      overlapPoints: lies,
      approachLocked: false,
      entered: false,
      doubted: false,
      was: this.release.look(route),
    };
    this.set.set(route.entrance, setting);
    this.settings.add(setting);
    for (const track of route.tracks) this.locks.set(track, setting);
  }

  /** With separate controls, a signal's call moves no points in its route. It sets the route that they lie for. */
  call(route: RouteDef): void {
    if (route.points.every(({ id, lie }) => this.trackside.detected(id) === lie)) this.request(route);
  }

  cancel(route: RouteDef): void {
    const setting = this.set.get(route.entrance);
    if (this.reclearing.get(route.entrance) === route) this.reclearing.delete(route.entrance);
    if (setting?.def !== route || setting.cancelled) return;
    const signal = this.network.get('signal', route.entrance);
    const berth = this.network.findOf('track', this.release.berthOf(signal) ?? '');
    const delayS = this.times.approachLockS(signal, route, berth, this.approachOf(signal));
    setting.cancelled = { atMs: this.nowMs, untilMs: this.nowMs + delayS * 1000 };
  }

  step(nowMs: number): void {
    this.nowMs = nowMs;
    for (const [signal, last] of this.reclearing) {
      const setting = this.set.get(signal);
      if (setting) this.reclearing.set(signal, setting.cancelled ? undefined : setting.def);
      else if (last) this.request(last);
    }
    for (const setting of this.settings) {
      const { entrance, tracks } = setting.def;
      if (this.set.get(entrance) === setting && this.release.normalised(setting, nowMs)) this.set.delete(entrance);
      if (this.set.get(entrance) === setting) continue;
      const freed = this.release.releasable(setting, nowMs);
      for (const track of freed) if (this.locks.get(track) === setting) this.locks.delete(track);
      setting.locked = setting.locked.filter((track) => !freed.includes(track));
      setting.overlapHeld = setting.locked.includes(tracks.at(-1) ?? '');
      if (setting.locked.length === 0) this.settings.delete(setting);
    }
    this.singleLines.step(
      (track) => this.locks.has(track),
      (line) => this.overridden.has(line),
    );
    this.points.step(nowMs);
  }

  /** Forgets every route. Blocks and keys are the signaller's, and stay. */
  reset(): void {
    for (const each of [this.set, this.locks, this.settings, this.replaced, this.reclearing]) each.clear();
    this.singleLines.reset();
  }

  /** Overlaps are not shared, but for those of a loop's departure signals, which are approach cleared instead. */
  private overlapFree(track: string, { exit, overlap }: RouteDef): boolean {
    if (!this.trackside.inForce('overlaps')) return true;
    const sharing = (id: string): boolean => this.network.get('signal', id).approachCleared === true;
    const roomy = overlap.length === 1 && this.network.get('track', track).lengthM >= TWO_OVERLAPS_M;
    return (
      (this.locks.get(track)?.def.entrance ?? exit) === exit &&
      this.overlapHolders(track).every(({ def }) => roomy || def.exit === exit || (sharing(def.exit) && sharing(exit)))
    );
  }

  /** With a train coming the other way, the points beyond a loop's departure signal are set away from it (6.3 d). */
  private overlapLies(route: RouteDef): PointsLie[] {
    const { locked, left, leadsTo } = this.planOf(route);
    if (!this.trackside.inForce('overlaps')) return [];
    return leadsTo && this.singleLines.opposed(leadsTo) ? [...locked, ...left.map(away)] : [...locked];
  }

  /** The movements at the far end of a single line that could overrun into it. */
  private facing({ line, way }: SingleLineEntry): Setting[] {
    return [...this.settings].filter(({ def, overlapHeld }) => {
      const { leadsTo, left } = this.planOf(def);
      return overlapHeld && left.length > 0 && leadsTo?.line === line && leadsTo.way !== way;
    });
  }

  private liesAway({ def }: Setting): boolean {
    return this.planOf(def).left.every(({ id, lie }) => this.trackside.detected(id) === otherLie(lie));
  }
}
