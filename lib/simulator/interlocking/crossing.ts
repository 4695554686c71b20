import { reversed } from '../../model/network';
import type { SignalDef, Step } from '../../model/objects';
import type { Times } from './times';
import type { Trackside } from './trackside';

/** A signal at stop that is further than this from a crossing keeps a train behind it from starting the warning. */
const PROTECTING_M = 200;
/** Track repeats for a crossing are slower to pick up than others (3.2). */
const PICK_UP_MS = 2000;
/** How briskly a train is taken to start from a signal, in working out how long it takes to reach the road. */
const STARTING_MS2 = 0.8;

export interface CrossingWorld {
  trackside: Trackside;
  times: Times;
  /** Whether a signal is off, or still approach locked. */
  live(signal: SignalDef): boolean;
}

interface Reach {
  track: string;
  /** Beyond the approach, where a train only keeps a warning going. */
  outer: boolean;
  /** The signals that a train on it would pass on its way to the road, each with its distance from the road. */
  signals: { def: SignalDef; distanceM: number }[];
}

/** A road across the middle of one track, with its controls on the signals that approach it (16.2). */
export class Crossing {
  warning = false;
  private changedMs = -Infinity;
  private nowMs = 0;
  /** The step that leads away from the road on each side. */
  private readonly sides: Step[];
  /** The side from which the train on the road came, and then the one by which it is leaving: the directional stick. */
  private leaving: Step | undefined;
  private approached: Step | undefined;
  private readonly standingSinceMs = new Map<SignalDef, number>();
  /** Signals that are waiting for the warning before they clear. */
  private readonly asking = new Set<SignalDef>();
  private reaches: Reach[][] = [];

  constructor(
    private readonly track: string,
    private readonly world: CrossingWorld,
  ) {
    const [leg = 0] = world.trackside.network.get('track', track).legs;
    this.sides = [leg * 2, leg * 2 + 1];
  }

  step(nowMs: number): void {
    this.nowMs = nowMs;
    this.reaches = this.sides.map((side) => this.reachFrom(side));
    const onRoad = this.occupied(this.track);
    const busy = this.reaches.map((reach) => reach.filter(({ track }) => this.occupied(track)));
    const near = busy.map((reach) => reach.some(({ outer }) => !outer));
    if (onRoad) this.leaving ??= this.sides.find((side) => this.approached !== undefined && side !== this.approached);
    else if (!this.sides.some((side, at) => side === this.leaving && busy[at]?.length)) this.leaving = undefined;

    const coming = busy.map((reach, at) =>
      this.sides[at] === this.leaving ? [] : reach.filter((each) => this.threatens(each)),
    );
    if (!onRoad)
      this.approached =
        this.sides.find((side, at) => side !== this.leaving && near[at] && coming[at]?.length) ??
        this.sides.find((side, at) => side !== this.leaving && near[at]);
    const rested = this.warning || nowMs - this.changedMs >= this.world.times.settings.roadOpenS * 1000;
    const warning =
      onRoad || coming.flat().some(({ outer }) => !outer || this.warning) || (this.asking.size > 0 && rested);
    if (warning !== this.warning) this.changedMs = nowMs;
    this.warning = warning;
    this.asking.clear();
  }

  /** Whether a signal may clear now. With a train already near, it waits for the road to have been open, and then warned. */
  permits(signal: SignalDef): boolean {
    const { crossingWarningS } = this.world.times.settings;
    for (const { track, outer, signals } of this.reaches.flat()) {
      const at = signals.findIndex(({ def }) => def === signal);
      const own = signals[at];
      if (!own || outer || !this.occupied(track) || signals.some((each, other) => other !== at && this.screens(each)))
        continue;
      this.asking.add(signal);
      const runS = Math.min(Math.sqrt((2 * own.distanceM) / STARTING_MS2), own.distanceM / this.speedMs(track));
      return this.warning && this.nowMs - this.changedMs >= (crossingWarningS - runS) * 1000;
    }
    return true;
  }

  private occupied(track: string): boolean {
    return this.world.trackside.occupied(track, PICK_UP_MS);
  }

  private speedMs(track: string): number {
    return this.world.trackside.network.get('track', track).speedKmh / 3.6;
  }

  private screens({ def, distanceM }: Reach['signals'][number]): boolean {
    return distanceM > PROTECTING_M && !this.world.live(def);
  }

  /** A train behind a nearer signal at stop starts the warning, until it has been timed to a stand. */
  private threatens({ outer, signals }: Reach): boolean {
    const { trackside, times } = this.world;
    return signals.every((each) => {
      const { def } = each;
      if (this.world.live(def)) return true;
      if (outer || this.screens(each) || def.approach === undefined) return false;
      const berth = trackside.network.get('track', trackside.network.leg(def.approach).track);
      return this.nowMs - (this.standingSinceMs.get(def) ?? this.nowMs) < times.routeReleaseS(berth) * 1000;
    });
  }

  /** The tracks on one side from which a train could come, as the points lie, out to the end of the outer approach. */
  private reachFrom(first: Step): Reach[] {
    const { trackside, times } = this.world;
    const { network } = trackside;
    const { crossingWarningS, roadOpenS } = times.settings;
    const found: Reach[] = [];
    const signals: Reach['signals'] = [];
    let [distanceM, runS] = [network.leg(first).lengthM / 2, network.leg(first).lengthM / 2 / this.speedMs(this.track)];
    for (
      let back = trackside.next(first);
      typeof back === 'number' && back !== first && runS < crossingWarningS + roadOpenS;
      back = trackside.next(back)
    ) {
      const { track, lengthM } = network.leg(back);
      const def = network.signalAtEnd(reversed(back));
      if (def && !(def.type === 'automatic' && def.repeater)) {
        signals.push({ def, distanceM });
        if (!this.occupied(track)) this.standingSinceMs.delete(def);
        else if (!this.standingSinceMs.has(def)) this.standingSinceMs.set(def, this.nowMs);
      }
      if (track !== this.track && found.at(-1)?.track !== track)
        found.push({ track, outer: runS >= crossingWarningS, signals: [...signals] });
      distanceM += lengthM;
      runS += lengthM / this.speedMs(track);
    }
    return found;
  }
}
