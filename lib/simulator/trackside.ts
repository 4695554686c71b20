import { must } from '../collections';
import { counterOf } from '../site/model';
import type { Lie, Step } from '../site/model';
import type { Network } from '../site/network';
import type { Fault } from '../wire/simulation';
import { AxleCounter } from './axle-counter';

/** A track shows clear only after this long, so that a moment's loss of a train releases nothing. */
const PICK_UP_MS = 500;

/** The equipment on the ground: where the points lie, what the tracks detect, and what has failed. */
export class Trackside {
  /** By track. */
  readonly counters = new Map<string, AxleCounter>();
  readonly faults = new Map<string, { fault: Fault; target: string }>();
  /** Tracks over which equipment, such as a released ground frame, lets no signal clear. */
  readonly unsafe = new Set<string>();
  private readonly machines = new Map<string, { called: Lie; arrivesMs: number }>();
  private readonly lastOccupiedMs = new Map<string, number>();
  private nowMs = 0;

  constructor(
    readonly network: Network,
    private readonly travelMs: number,
  ) {
    for (const { track } of network.all('axleCounter')) this.counters.set(track, new AxleCounter());
    for (const { id } of network.all('points')) this.machines.set(id, { called: 'normal', arrivesMs: -Infinity });
  }

  has(fault: Fault, target: string): boolean {
    return this.faults.has(`${fault} ${target}`);
  }

  step(underTrains: ReadonlySet<string>, nowMs: number): void {
    this.nowMs = nowMs;
    for (const [track, counter] of this.counters) {
      counter.step(underTrains.has(track), nowMs);
      if (counter.occupied || this.has('comms', counterOf(track))) this.lastOccupiedMs.set(track, nowMs);
    }
    for (const track of underTrains) this.lastOccupiedMs.set(track, nowMs);
    for (const { fault, target } of this.faults.values())
      if (fault === 'occupied') this.lastOccupiedMs.set(target, nowMs);
  }

  occupied(track: string): boolean {
    return this.nowMs - (this.lastOccupiedMs.get(track) ?? -Infinity) < PICK_UP_MS;
  }

  called(points: string): Lie {
    return must(this.machines.get(points), points).called;
  }

  call(points: string, lie: Lie): void {
    if (this.called(points) !== lie) this.machines.set(points, { called: lie, arrivesMs: this.nowMs + this.travelMs });
  }

  /** Where the blades really are; undefined while they travel. */
  lie(points: string): Lie | undefined {
    const { called, arrivesMs } = must(this.machines.get(points), points);
    return this.nowMs >= arrivesMs ? called : undefined;
  }

  detected(points: string): Lie | undefined {
    return this.has('undetected', points) || this.has('both', points) ? undefined : this.lie(points);
  }

  /** Where a wheel at the end of a step goes next, as the points lie. */
  next(step: Step): Step | 'end' | 'points against' {
    const ways = this.network.onward(step);
    if (ways.length === 0) return 'end';
    return ways.find(({ points }) => !points || this.lie(points.id) === points.lie)?.step ?? 'points against';
  }
}
