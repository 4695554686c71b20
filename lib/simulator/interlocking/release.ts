/** How a route goes normal, and how its locks are then let go (5, 6.1, 15). */
import type { SignalDef } from '../../model/objects';
import type { Setting } from './setting';
import type { Approach, Times } from './times';
import type { Trackside } from './trackside';

/** A train still in a berth this long has, after this time, either seen the signal there change or passed it. */
const LONG_BERTH_M = 2000;
const LONG_BERTH_MS = 30_000;

export class Release {
  constructor(
    private readonly trackside: Trackside,
    private readonly times: Times,
    private readonly approachOf: (signal: SignalDef) => Approach,
  ) {}

  berthOf({ approach }: SignalDef): string | undefined {
    return approach === undefined ? undefined : this.trackside.network.leg(approach).track;
  }

  look({ entrance, tracks: [first, second], interlocking }: Setting['def']): Setting['was'] {
    const shown = (track: string | undefined): boolean =>
      track !== undefined && this.trackside.shown(interlocking, track);
    return {
      berth: shown(this.berthOf(this.trackside.network.get('signal', entrance))),
      first: shown(first),
      second: shown(second),
    };
  }

  /** Follows a train through a route that is set. Returns whether the route is now normal. */
  normalised(setting: Setting, nowMs: number): boolean {
    const { def, was } = setting;
    const signal = this.trackside.network.get('signal', def.entrance);
    const now = this.look(def);
    const watched = [this.berthOf(signal) ?? [], def.tracks.slice(0, 2)].flat();
    setting.berthSinceMs = now.berth ? (setting.berthSinceMs ?? nowMs) : undefined;
    if (!watched.every((track) => this.trackside.trusted(def.interlocking, track))) {
      setting.doubted = true;
      return this.timedOut(setting, signal, nowMs);
    }
    // A first track that had failed shows no train entering, but the tracks on either side of it do.
    setting.entered ||= now.first && (!was.first || (was.berth && !now.berth) || (!was.second && now.second));
    setting.was = now;
    // A very short second track can clear in the same instant as the first.
    const passed =
      def.tracks.length > 1
        ? was.first && !now.first && (now.second || was.second)
        : now.first && !now.berth && (was.berth || signal.approach === undefined);
    // A train that stops before its tail is off the first track is timed to a stand instead.
    const stood = !now.berth && this.timedToStand(setting, nowMs);
    return (setting.entered && (passed || stood)) || this.timedOut(setting, signal, nowMs);
  }

  /** The locks that a route which has gone normal may now give up. */
  releasable(setting: Setting, nowMs: number): string[] {
    const { trackside } = this;
    const { def, locked, was } = setting;
    const heard = locked.filter((track) => trackside.hears(def.interlocking, track));
    // A failed track does not hold the locks of a route that no train can have entered.
    const unused = !setting.entered && !setting.doubted && !(was.first && was.berth);
    if (unused || !trackside.inForce('locking ahead of a train')) return heard;
    if (!trackside.inForce('release behind a train')) return [];
    const firstHeld = locked.findIndex((track) => trackside.shown(def.interlocking, track));
    const behind = firstHeld < 0 ? locked : locked.slice(0, firstHeld);
    const last = def.tracks.at(-1);
    return last !== undefined && locked.includes(last) && this.timedToStand(setting, nowMs)
      ? [...behind, last]
      : behind;
  }

  /** Whether a train has been on the last track for long enough to have stopped there. */
  private timedToStand(setting: Setting, nowMs: number): boolean {
    const { trackside } = this;
    const { def, locked, entered } = setting;
    const last = trackside.network.get('track', def.tracks.at(-1) ?? '');
    const there = (track: string): boolean => trackside.occupied(track) && trackside.trusted(def.interlocking, track);
    // A last track that is occupied while the train is still short of it holds some other train, or has failed.
    setting.arrivedMs = entered && locked.every(there) ? (setting.arrivedMs ?? nowMs) : undefined;
    return nowMs - (setting.arrivedMs ?? Infinity) >= this.times.routeReleaseS(last) * 1000;
  }

  private timedOut({ def, cancelled, approachLocked }: Setting, signal: SignalDef, nowMs: number): boolean {
    const { trackside } = this;
    if (!cancelled) return false;
    if (!approachLocked || !trackside.inForce('approach locking')) return true;
    if (nowMs >= cancelled.untilMs && trackside.inForce('approach locking timer')) return true;
    if (signal.whenOperated) return false;
    const { tracks, rearM } = this.approachOf(signal);
    const [nearest, ...further] = tracks.filter((track) => trackside.shown(def.interlocking, track));
    if (nearest === undefined) return true;
    const longBerth =
      rearM !== undefined &&
      tracks.length > 1 &&
      nearest === tracks.at(-1) &&
      trackside.network.get('track', nearest).lengthM >= LONG_BERTH_M;
    return longBerth && further.length === 0 && nowMs - cancelled.atMs >= LONG_BERTH_MS;
  }
}
