import { reversed } from '../../model/network';
import type { RouteDef, SignalDef } from '../../model/objects';
import type { Gauge } from '../../model/simulation';
import type { Interlocking } from './interlocking';
import type { Trackside } from './trackside';

/** What the interlocking knows of each train's gauge: read where a track can tell, and passed on from track to track (8). */
export class Gauges {
  private readonly known = new Map<string, Gauge>();
  private readonly mixed: boolean;

  constructor(
    private readonly trackside: Trackside,
    private readonly interlocking: Interlocking,
  ) {
    this.mixed = trackside.network.all('track').some(({ id }) => this.gaugeOf(id) === 'dual');
  }

  gaugeOf(track: string): Gauge | 'dual' {
    return this.trackside.network.get('track', track).gauge ?? this.interlocking.times.settings.gauge;
  }

  step(): void {
    const { trackside, known } = this;
    const { network } = trackside;
    if (!this.mixed) return;
    for (const track of known.keys()) if (!trackside.occupied(track)) known.delete(track);
    // A track keeps the gauge of its first train until it is clear, so that one which follows cannot change it.
    for (let learning = true; learning;) {
      learning = false;
      for (const [track, actual] of trackside.under) {
        if (known.has(track) || !trackside.occupied(track)) continue;
        const { provesGauge, legs } = network.get('track', track);
        const neighbours = legs
          .flatMap((leg) => [trackside.next(leg * 2), trackside.next(leg * 2 + 1)])
          .flatMap((step) => (typeof step === 'number' ? (known.get(network.leg(step).track) ?? []) : []));
        // Between trains of two gauges there is no telling which has moved.
        // Nor has a train that the instructor put here come from the one beside it.
        const passedOn = neighbours.every((each) => each === actual) ? neighbours[0] : undefined;
        const gauge = provesGauge || this.gaugeOf(track) !== 'dual' ? actual : passedOn;
        if (gauge) known.set(track, gauge);
        learning ||= gauge !== undefined;
      }
    }
  }

  /** Whether the train that a signal would clear for may take the route, and join whatever stands at its end. */
  permits(signal: SignalDef, route: RouteDef): boolean {
    if (!this.mixed || !this.trackside.inForce('gauge discrimination')) return true;
    const berth = this.interlocking.release.berthOf(signal);
    const last = route.tracks.at(-1) ?? '';
    const single = route.tracks.map((track) => this.gaugeOf(track)).find((gauge) => gauge !== 'dual');
    const joining = route.class === 'shunt' && this.trackside.occupied(last);
    if (single === undefined && !joining) return true;
    const own = berth !== undefined && this.gaugeOf(berth) !== 'dual' ? this.gaugeOf(berth) : this.nearestTrain(signal);
    return own !== undefined && own === (single ?? this.known.get(last));
  }

  /** The gauge of the nearest train in rear, if that is known. */
  private nearestTrain({ approach }: SignalDef): Gauge | undefined {
    const { trackside } = this;
    const seen = new Set<number>();
    for (
      let back = approach === undefined ? 'end' : reversed(approach);
      typeof back === 'number' && !seen.has(back);
      back = trackside.next(back)
    ) {
      const { track } = trackside.network.leg(back);
      if (trackside.occupied(track)) return this.known.get(track);
      seen.add(back);
    }
    return undefined;
  }
}
