/** Where a train could go, and which of those ways cannot end in a deadlock with another train. */
import { reversed } from '../../model/network';
import type { Network } from '../../model/network';
import type { RouteDef, SignalDef, Step } from '../../model/objects';
import type { Gauge } from '../../model/simulation';
import type { Aspects } from '../interlocking/aspects';
import type { Interlocking } from '../interlocking/interlocking';
import { isRepeater } from '../interlocking/sequence';
import type { Trackside } from '../interlocking/trackside';

/** The way from one signal to the next. The first stage of a journey starts at the train, and has no signal. */
export interface Stage {
  signal?: SignalDef;
  route?: RouteDef;
  steps: readonly Step[];
  exit?: SignalDef;
}

export type Journey = Stage[];

export const stepsOf = (journey: Journey): Step[] => journey.flatMap(({ steps }) => steps);
export const endsAtBuffer = (journey: Journey): boolean => journey.at(-1)?.exit?.type === 'buffer';

export function leavesLayout(journey: Journey): boolean {
  return (journey.at(-1)?.exit?.type ?? 'boundary') === 'boundary';
}

export class Journeys {
  private readonly network: Network;

  constructor(
    private readonly trackside: Trackside,
    private readonly interlocking: Interlocking,
    private readonly aspects: Aspects,
  ) {
    this.network = trackside.network;
  }

  /** The shortest way from a train's head to each signal or end that it can reach, the nearest first. */
  from(head: Step, gauge: Gauge): Journey[] {
    const first = this.toFirstSignal(head);
    const found = first ? [[first]] : [];
    const reached = new Set([first?.exit]);
    for (const journey of found) {
      const signal = journey.at(-1)?.exit;
      for (const stage of signal
        ? this.stagesFrom(
            signal,
            journey.every((each) => this.signalled(each)),
          )
        : []) {
        if (stage.exit && reached.has(stage.exit)) continue;
        if (
          !stage.steps.every((step) =>
            [gauge, 'dual'].includes(this.aspects.gauges.gaugeOf(this.network.leg(step).track)),
          )
        )
          continue;
        reached.add(stage.exit);
        found.push([...journey, stage]);
      }
    }
    return found;
  }

  /** The steps on which a train may come to wait. At a buffer it will face the other way as well. */
  standingPlaces(journey: Journey, lengthM: number): Step[] {
    const places: Step[] = [];
    const sofar: Step[] = [];
    for (const { steps, exit } of journey) {
      sofar.push(...steps);
      let coveredM = 0;
      for (const step of exit && exit.type !== 'boundary' ? sofar.toReversed() : []) {
        if (coveredM > lengthM + 10) break;
        coveredM += this.network.leg(step).lengthM;
        places.push(step, ...(exit?.type === 'buffer' ? [reversed(step)] : []));
      }
    }
    return places;
  }

  toFirstSignal(head: Step): Stage | undefined {
    const steps = [head];
    for (let step = head; ;) {
      const signal = this.network.signalAtEnd(step);
      const next = this.trackside.next(step);
      const passedThrough =
        signal &&
        typeof next === 'number' &&
        this.interlocking.locks.get(this.network.leg(next).track)?.def.via.includes(signal.id);
      if ((signal && !passedThrough && !isRepeater(signal)) || next === 'end') return { steps, exit: signal };
      if (next === 'points against' || steps.includes(next)) return undefined;
      steps.push((step = next));
    }
  }

  /** Whether a train that turned round could draw up to a signal without going anywhere that is not protected for it. */
  canDrawUp(under: readonly Step[]): boolean {
    const { network } = this;
    const own = network.tracksOf(under);
    const steps = this.toFirstSignal(reversed(under[0] ?? 0))?.steps;
    const exposed = (step: Step): boolean => {
      const { id, points, crosses } = network.get('track', network.leg(step).track);
      const behind = network.signalAtEnd(reversed(step));
      const road = this.aspects.crossings.some(({ def }) => def.tracks.includes(id));
      return (
        !own.includes(id) &&
        (road || points.length + crosses.length > 0 || (behind !== undefined && !isRepeater(behind)))
      );
    };
    return steps !== undefined && !steps.some(exposed);
  }

  /** The route that waits at a signal for the next train. One that a train has entered is that train's. */
  waitingAt({ id }: SignalDef): RouteDef | undefined {
    const setting = this.interlocking.set.get(id);
    return setting?.entered ? undefined : setting?.def;
  }

  private signalled({ signal, route }: Stage): boolean {
    return !signal || (route ? this.waitingAt(signal) === route : this.aspects.isOff(signal));
  }

  /** A route that is set leaves no choice to a train that is `signalled` up to it. To any other, it may be a stranger's. */
  private stagesFrom(signal: SignalDef, signalled: boolean): Stage[] {
    const block = this.aspects.blocks.get(signal.id);
    if (block) return [{ signal, steps: block.steps, exit: block.exit }];
    const set = signalled ? this.waitingAt(signal) : undefined;
    const routes = set ? [set] : this.network.routesFrom(signal.id).toSorted((a, b) => a.class.localeCompare(b.class));
    return routes.map((route) => ({ signal, route, steps: route.steps, exit: this.network.get('signal', route.exit) }));
  }
}
