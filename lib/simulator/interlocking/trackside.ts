import type { Fault } from '../../model/faults';
import type { Network } from '../../model/network';
import { counterOf } from '../../model/objects';
import type { Lie, Step } from '../../model/objects';
import type { Gauge, SimulationSettings } from '../../model/simulation';
import { must } from '../../util/collections';
import { AxleCounter } from './axle-counter';
import { PointsMachine } from './points-machine';
import type { InForce } from './rules';

/** After a power failure, tracks pick up over this much longer than usual, each in its own time. */
const RECOVERY_SPREAD_MS = 2000;
/** The interlocking lets this pass, beyond the slowest track's pick-up, before it takes occupancy for a train again. */
const POWER_PROVING_MS = 2000;

export const otherLie = (lie: Lie): Lie => (lie === 'normal' ? 'reverse' : 'normal');

/** The equipment on the ground: where the points lie, what the tracks detect, and what has failed. */
export class Trackside {
  /** By track. */
  readonly counters = new Map<string, AxleCounter>();
  readonly faults = new Map<string, { fault: Fault; target: string }>();
  /** Tracks over which equipment, such as a released ground frame, lets no signal clear. */
  readonly unsafe = new Set<string>();
  readonly machines = new Map<string, PointsMachine>();
  /** The gauge of the train on each track that has one. Only a discriminating track circuit can tell it. */
  under: ReadonlyMap<string, Gauge> = new Map();
  /** The equipment's own time. It runs on while the railway is paused, so that controls are still answered. */
  nowMs = 0;
  private readonly lastOccupiedMs = new Map<string, number>();
  private readonly unshuntedUntilMs = new Map<string, number>();
  private readonly lastUnpoweredMs = new Map<string, number>();
  /** The lie that each set of obstructed points cannot reach. */
  private readonly obstructions = new Map<string, Lie>();
  private readonly pickUpMs: number;

  constructor(
    readonly network: Network,
    private readonly settings: SimulationSettings,
    readonly inForce: InForce,
  ) {
    this.pickUpMs = inForce('slow-to-pick repeats') ? settings.pickUpS * 1000 : 1;
    this.reset();
  }

  /** Back to how it starts, but for the points, which stay where they lie. */
  reset(): void {
    const { pointsTravelS, pointsCutOffS = Math.max(12, pointsTravelS + 2) } = this.settings;
    for (const map of [this.faults, this.lastOccupiedMs, this.lastUnpoweredMs, this.obstructions]) map.clear();
    for (const { track } of this.network.all('axleCounter')) {
      const counter = this.counters.get(track) ?? new AxleCounter();
      counter.count = 'sound';
      this.counters.set(track, counter);
    }
    for (const { id } of this.network.all('points')) {
      const machine = this.machines.get(id) ?? new PointsMachine(pointsTravelS * 1000, pointsCutOffS * 1000);
      machine.call(machine.called, this.nowMs);
      this.machines.set(id, machine);
    }
  }

  has(fault: Fault, target: string): boolean {
    return this.faults.size > 0 && this.faults.has(`${fault} ${target}`);
  }

  ownerOf(id: string): string {
    return must(this.network.find(id), id).interlocking;
  }

  /** `realMs` is for the axle counters, which judge the lengths of pulses. */
  step(under: ReadonlyMap<string, Gauge>, elapsedMs: number, realMs: number): void {
    const nowMs = (this.nowMs += elapsedMs);
    this.under = under;
    for (const [track, counter] of this.counters) {
      counter.step(under.has(track), realMs);
      if (counter.occupied || this.has('comms', counterOf(track))) this.lastOccupiedMs.set(track, nowMs);
    }
    for (const track of under.keys())
      if (nowMs >= (this.unshuntedUntilMs.get(track) ?? 0)) this.lastOccupiedMs.set(track, nowMs);
    for (const { fault, target } of this.faults.values()) {
      if (fault === 'occupied') this.lastOccupiedMs.set(target, nowMs);
      if (fault === 'power') this.losePower(target);
    }
    for (const [id, machine] of this.machines) {
      if (!this.has('obstructed', id)) this.obstructions.delete(id);
      else if (!this.obstructions.has(id))
        this.obstructions.set(id, machine.lie ? otherLie(machine.lie) : machine.called);
      if (machine.driving)
        machine.step(elapsedMs, nowMs, { powered: this.powered(id), obstructed: this.obstructions.get(id) });
    }
  }

  /** The train on a track stops shunting it for a moment, as on a rusty rail. */
  loseShunt(track: string, forMs: number): void {
    this.unshuntedUntilMs.set(track, this.nowMs + forMs);
  }

  /** A track shows clear only after a time, so that a moment's loss of a train releases nothing. */
  occupied(track: string, pickUpMs = this.pickUpMs): boolean {
    return this.nowMs - (this.lastOccupiedMs.get(track) ?? -Infinity) < pickUpMs;
  }

  powered(id: string): boolean {
    return this.faults.size === 0 || !this.has('power', this.ownerOf(id));
  }

  /** Whether an interlocking hears of an object, which may be a neighbour's. */
  hears(interlocking: string, id: string): boolean {
    if (this.faults.size === 0) return true;
    const owner = this.ownerOf(id);
    return owner === interlocking || (!this.has('vital', owner) && !this.has('vital', interlocking));
  }

  /** A track as an interlocking sees it: one that it cannot hear is occupied. */
  shown(interlocking: string, track: string): boolean {
    return this.occupied(track) || !this.hears(interlocking, track);
  }

  /** Whether a track's occupancy can be taken to mean a train, and so may release something. */
  trusted(interlocking: string, track: string): boolean {
    if (!this.inForce('power-off protection')) return true;
    const sinceMs = this.nowMs - (this.lastUnpoweredMs.get(this.ownerOf(track)) ?? -Infinity);
    return this.hears(interlocking, track) && sinceMs > this.pickUpMs + RECOVERY_SPREAD_MS + POWER_PROVING_MS;
  }

  machine(points: string): PointsMachine {
    return must(this.machines.get(points), points);
  }

  called(points: string): Lie {
    return this.machine(points).called;
  }

  call(points: string, lie: Lie): void {
    if (this.powered(points)) this.machine(points).call(lie, this.nowMs);
  }

  /** Where the blades really are; undefined while they are between the two. */
  lie(points: string): Lie | undefined {
    return this.machine(points).lie;
  }

  detected(points: string): Lie | undefined {
    return this.has('undetected', points) || this.has('both', points) || !this.powered(points)
      ? undefined
      : this.lie(points);
  }

  /** Where a wheel at the end of a step goes next, as the points lie. */
  next(step: Step): Step | 'end' | 'points against' {
    const ways = this.network.onward(step);
    if (ways.length === 0) return 'end';
    return ways.find(({ points }) => !points || this.lie(points.id) === points.lie)?.step ?? 'points against';
  }

  private losePower(interlocking: string): void {
    this.lastUnpoweredMs.set(interlocking, this.nowMs);
    for (const [index, track] of this.network.all('track').entries()) {
      if (track.interlocking === interlocking)
        this.lastOccupiedMs.set(track.id, this.nowMs + ((index % 3) * RECOVERY_SPREAD_MS) / 2);
    }
  }
}
