import type { Lie, RouteDef, SignalDef, SimulationSettings } from '../site/model';
import { reversed } from '../site/network';
import type { Network } from '../site/network';
import type { Trackside } from './trackside';

/** One setting of a route, from its call until its last lock is released. */
export interface Setting {
  def: RouteDef;
  /** The sections that it still locks, in the order of travel. */
  locked: string[];
  /** Its signal has shown a proceed aspect, so a driver may have seen one. */
  approachLocked: boolean;
  /** Set once it has been cancelled: when its approach locking times out. */
  releaseMs?: number;
  standingSinceMs?: number;
  wasOccupied: { berth: boolean; first: boolean };
}

/** Route setting and locking, for all of a site's interlockings together. */
export class Interlocking {
  readonly blocked = new Set<string>();
  readonly keys = new Map<string, Lie>();
  /** Automatic signals that have been replaced to stop. */
  readonly replaced = new Set<string>();
  /** Signals on auto re-clear, each with the route that it last had. */
  readonly reclearing = new Map<string, RouteDef | undefined>();
  /** The routes that are set, by entrance signal. */
  readonly set = new Map<string, Setting>();
  /** By section. These outlast the route itself, and release behind the train. */
  readonly locks = new Map<string, Setting>();
  private readonly network: Network;

  constructor(
    private readonly trackside: Trackside,
    private readonly times: SimulationSettings,
  ) {
    this.network = trackside.network;
  }

  isSet(route: RouteDef): boolean {
    return this.set.get(route.entrance)?.def === route;
  }

  /** Whether a route or a train holds the points where they are. */
  pointsLocked(id: string): boolean {
    const held = (track: string): boolean =>
      this.locks.has(track) || this.trackside.occupied(track) || this.overlapHolders(track).length > 0;
    return this.trackside.has('isolated', id) || this.network.get('points', id).ends.some(({ track }) => held(track));
  }

  available(route: RouteDef): boolean {
    if (this.set.has(route.entrance)) return false;
    const used = [route.id, route.entrance, ...route.via, ...route.tracks, ...route.points.map(({ id }) => id)];
    const trackFree = (id: string): boolean =>
      ![id, ...this.network.get('track', id).crosses].some((each) => this.locks.has(each) || this.blocked.has(each)) &&
      this.overlapHolders(id).every(({ exit }) => exit === route.entrance);
    return (
      !used.some((id) => this.blocked.has(id)) &&
      route.tracks.every((id) => trackFree(id) && !this.trackside.unsafe.has(id)) &&
      route.overlap.every((id) => (this.locks.get(id)?.def.entrance ?? route.exit) === route.exit) &&
      route.points.every(
        ({ id, lie }) =>
          (this.keys.get(id) ?? lie) === lie && (this.trackside.called(id) === lie || !this.pointsLocked(id)),
      )
    );
  }

  /** A call that cannot be met at once is forgotten, never stored. */
  request(route: RouteDef): void {
    if (!this.available(route)) return;
    for (const { id, lie } of route.points) this.trackside.call(id, lie);
    const setting = {
      def: route,
      locked: [...route.tracks],
      approachLocked: false,
      wasOccupied: { berth: false, first: false },
    };
    this.set.set(route.entrance, setting);
    for (const track of route.tracks) this.locks.set(track, setting);
  }

  cancel(route: RouteDef, nowMs: number): void {
    const setting = this.set.get(route.entrance);
    if (this.reclearing.get(route.entrance) === route) this.reclearing.delete(route.entrance);
    if (setting?.def !== route || setting.releaseMs !== undefined) return;
    const held = setting.approachLocked && this.approachOccupied(this.network.get('signal', route.entrance));
    const delayS = route.class === 'shunt' ? this.times.shuntApproachLockS : this.times.approachLockS;
    setting.releaseMs = nowMs + (held ? delayS * 1000 : 0);
  }

  /** Like a route call, a key moves the points only if they are free when it is turned. */
  key(id: string, lie: Lie | undefined): void {
    if (this.keys.get(id) === lie) return;
    if (!lie) return void this.keys.delete(id);
    this.keys.set(id, lie);
    if (!this.pointsLocked(id) && !this.blocked.has(id)) this.trackside.call(id, lie);
  }

  step(nowMs: number): void {
    for (const [signal, last] of this.reclearing) {
      const setting = this.set.get(signal);
      if (setting) this.reclearing.set(signal, setting.releaseMs === undefined ? setting.def : undefined);
      else if (last) this.request(last);
    }
    for (const setting of this.set.values()) this.normalise(setting, nowMs);
    for (const setting of new Set(this.locks.values())) {
      if (this.set.get(setting.def.entrance) !== setting) this.releaseBehindTrain(setting, nowMs);
    }
  }

  private overlapHolders(track: string): RouteDef[] {
    return this.network.routesOver(track).filter((route) => route.overlap.includes(track) && this.isSet(route));
  }

  /** Whether there is a train anywhere from the berth of the signal in rear. */
  private approachOccupied({ approach }: SignalDef): boolean {
    const seen = new Set<number>();
    for (
      let back = approach === undefined ? 'end' : reversed(approach);
      typeof back === 'number' && !seen.has(back);
      back = this.trackside.next(back)
    ) {
      if (this.trackside.occupied(this.network.leg(back).track)) return true;
      const inRear = seen.size > 0 ? this.network.signalAtEnd(reversed(back)) : undefined;
      if (inRear && inRear.type !== 'shunt') return false;
      seen.add(back);
    }
    return false;
  }

  /** A route goes normal when a train has passed its signal, or when its cancellation has taken effect. */
  private normalise(setting: Setting, nowMs: number): void {
    const { def, wasOccupied } = setting;
    const { approach } = this.network.get('signal', def.entrance);
    const occupied = (track: string | undefined): boolean => track !== undefined && this.trackside.occupied(track);
    const [berth, first] = [
      approach !== undefined && occupied(this.network.leg(approach).track),
      occupied(def.tracks[0]),
    ];
    const passed =
      wasOccupied.first &&
      ((!berth && (wasOccupied.berth || approach === undefined)) || (!first && occupied(def.tracks[1])));
    const cancelled = setting.releaseMs !== undefined && nowMs >= setting.releaseMs;
    setting.wasOccupied = { berth, first };
    if (passed || cancelled) this.set.delete(def.entrance);
    // A failed section further on does not hold the locks of a route that no train has entered.
    if (cancelled && !passed && !first) this.unlock(setting, setting.locked.length);
  }

  private releaseBehindTrain(setting: Setting, nowMs: number): void {
    const firstOccupied = setting.locked.findIndex((track) => this.trackside.occupied(track));
    this.unlock(setting, firstOccupied < 0 ? setting.locked.length : firstOccupied);
    // A train that fills all that is left of its route is taken to be at a stand after a time.
    const filled = setting.locked.every((track) => this.trackside.occupied(track));
    setting.standingSinceMs = filled ? (setting.standingSinceMs ?? nowMs) : undefined;
    if (nowMs - (setting.standingSinceMs ?? Infinity) >= this.times.routeReleaseS * 1000)
      this.unlock(setting, setting.locked.length);
  }

  private unlock(setting: Setting, count: number): void {
    for (const track of setting.locked.splice(0, count)) this.locks.delete(track);
  }
}
