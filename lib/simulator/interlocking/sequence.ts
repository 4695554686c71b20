/** Which proceed aspect a main signal shows (2.2.4). */
import type { Network } from '../../model/network';
import type { RouteDef, SignalDef, Step } from '../../model/objects';
import type { Times } from './times';

export type Aspect = 'red' | 'yellow' | 'green' | 'shunt';

/** What a signal that is off leads to. */
export interface WayAhead {
  steps: readonly Step[];
  shunt: boolean;
  diverging: boolean;
}

export const isRepeater = ({ type, repeater }: SignalDef): boolean => type === 'automatic' && repeater === true;

/** A route diverges if its signal has a straighter one. */
export function diverges(route: RouteDef, network: Network): boolean {
  const turns = ({ steps }: RouteDef): number =>
    steps.filter((step, at) => {
      const ways = at > 0 ? network.onward(steps[at - 1] ?? step) : [];
      return ways.length > 1 && ways.find((way) => way.step === step)?.points?.lie === 'reverse';
    }).length;
  return network.routesFrom(route.entrance).some((other) => other.class === 'main' && turns(other) < turns(route));
}

export class Sequence {
  constructor(
    private readonly network: Network,
    private readonly times: Times,
    private readonly wayOf: (signal: SignalDef) => WayAhead | undefined,
  ) {}

  of(signal: SignalDef): Aspect {
    if (signal.type === 'boundary') return 'green';
    const way = this.wayOf(signal);
    if (!way) return isRepeater(signal) ? 'yellow' : 'red';
    if (way.shunt || signal.type === 'shunt') return 'shunt';
    const { next } = this.nextMain(way);
    if (way.diverging) return 'yellow';
    if (!next || next.type === 'boundary') return 'green';
    const beyond = this.wayOf(next);
    if (isRepeater(next)) return beyond && this.canStopFrom(beyond) ? 'green' : 'yellow';
    return beyond && !beyond.shunt && !beyond.diverging && this.canStopFrom(beyond) ? 'green' : 'yellow';
  }

  /** Whether the signal at the start of this way, passed at full speed, leaves room to stop at a red one ahead. */
  private canStopFrom(way: WayAhead): boolean {
    const { next, lengthM, speedKmh } = this.nextMain(way);
    const atStop =
      next !== undefined && next.type !== 'boundary' && !isRepeater(next) && this.wayOf(next)?.shunt !== false;
    return !atStop || lengthM >= this.times.brakingM(speedKmh);
  }

  /** The next signal that a driver takes a main aspect from, with the distance and the line speed up to it. */
  private nextMain({ steps }: WayAhead): { next?: SignalDef; lengthM: number; speedKmh: number } {
    const { network } = this;
    let [lengthM, speedKmh] = [0, 0];
    for (const step of steps) {
      lengthM += network.leg(step).lengthM;
      speedKmh = Math.max(speedKmh, network.get('track', network.leg(step).track).speedKmh);
      const next = network.signalAtEnd(step);
      if (next && (next.type !== 'shunt' || step === steps.at(-1))) return { next, lengthM, speedKmh };
    }
    return { lengthM, speedKmh };
  }
}
