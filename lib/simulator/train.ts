import { must } from '../collections';
import type { SignalDef, Step } from '../site/model';
import { legOf, reversed } from '../site/network';
import type { Aspects } from './aspects';
import type { Trackside } from './trackside';

const ACCELERATION_MS2 = 0.8;
const BRAKING_MS2 = 0.8;
const STOP_SHORT_M = 5;
const CAUTION_MS = 12;
/** How long a driver waits at a signal before being authorised past it to sweep. */
const AUTHORISE_S = 5;

export interface Surroundings {
  trackside: Trackside;
  aspects: Aspects;
  /** Whether another train is on a leg. */
  taken(leg: number, by: Train): boolean;
}

/** A train with length and speed, whose driver obeys signals and stops short of anything in the way. */
export class Train {
  speedMs = 0;
  standingS = 0;
  /** The step at whose end it is to stop, whatever the signal shows. */
  stopAt: Step | undefined;
  /** For a light engine sent to sweep one section: it comes and goes at that section's joints. */
  confinedTo: string | undefined;
  private authorisedPast: SignalDef | undefined;

  constructor(
    /** The steps under it, the head's last. */
    public steps: Step[],
    /** How far along its last step the head is. Beyond that step's length, it is leaving the layout. */
    public headM: number,
    readonly lengthM: number,
    private readonly world: Surroundings,
  ) {}

  get head(): Step {
    return must(this.steps.at(-1), 'head');
  }

  get gone(): boolean {
    return this.headM - this.lengthM >= this.lengthOf(this.head);
  }

  /** Whether it stands at the end of `stopAt`. */
  get arrived(): boolean {
    return this.speedMs === 0 && this.stopAt !== undefined && this.lookAhead(STOP_SHORT_M * 2).obstacle === 'stop';
  }

  /** Sets it running as fast as it could be, for a train that comes from beyond the layout. */
  arriveAtSpeed(): void {
    this.speedMs = this.lookAhead(2000).limitMs;
  }

  reverse(): void {
    const behindM = this.steps.slice(0, -1).reduce((sum, step) => sum + this.lengthOf(step), this.headM);
    this.steps = this.steps.map(reversed).reverse();
    this.headM = this.lengthOf(this.head) - Math.max(0, behindM - this.lengthM);
    this.authorisedPast = undefined;
    this.trimTail();
  }

  move(seconds: number): void {
    const { limitMs, roomM, obstacle } = this.lookAhead((this.speedMs + 2) ** 2 / (2 * BRAKING_MS2) + 50);
    this.speedMs = Math.min(this.speedMs + ACCELERATION_MS2 * seconds, limitMs);
    this.headM += Math.min(this.speedMs * seconds, roomM);
    while (this.headM > this.lengthOf(this.head)) {
      const next = this.next(this.head);
      if (typeof next !== 'number') break;
      const passed = this.world.trackside.network.signalAtEnd(this.head);
      if (passed && passed !== this.authorisedPast) this.authorisedPast = undefined;
      this.headM -= this.lengthOf(this.head);
      this.steps.push(next);
    }
    this.trimTail();
    this.standingS = this.speedMs > 0 ? 0 : this.standingS + seconds;
    if (this.standingS >= AUTHORISE_S && typeof obstacle === 'object' && this.world.aspects.heldForSweep(obstacle)) {
      this.authorisedPast = obstacle;
    }
  }

  private lengthOf(step: Step): number {
    return this.world.trackside.network.leg(step).lengthM;
  }

  private next(step: Step): ReturnType<Trackside['next']> {
    const { trackside } = this.world;
    const next = trackside.next(step);
    return this.confinedTo && typeof next === 'number' && trackside.network.leg(next).track !== this.confinedTo
      ? 'end'
      : next;
  }

  private trimTail(): void {
    let coveredM = this.headM;
    let first = this.steps.length - 1;
    while (first > 0 && coveredM < this.lengthM) coveredM += this.lengthOf(must(this.steps[--first], 'step'));
    this.steps = this.steps.slice(first);
  }

  /** What the train must not pass at the end of a step. */
  private obstacleAfter(step: Step): SignalDef | 'stop' | 'obstruction' | undefined {
    const { trackside, aspects } = this.world;
    const signal = this.confinedTo ? undefined : trackside.network.signalAtEnd(step);
    if (step === this.stopAt) return 'stop';
    const allowed =
      signal && (aspects.of(signal) !== 'red' || (signal === this.authorisedPast && aspects.heldForSweep(signal)));
    if (signal && !allowed) return signal;
    const next = this.next(step);
    return next === 'points against' || (next !== 'end' && this.world.taken(legOf(next), this))
      ? 'obstruction'
      : undefined;
  }

  /** The speed from which it can still obey everything within sight, and the room before it must be at a stand. */
  private lookAhead(sightM: number): { limitMs: number; roomM: number; obstacle?: ReturnType<Train['obstacleAfter']> } {
    const { network } = this.world.trackside;
    const lineSpeedMs = (step: Step): number => network.get('track', network.leg(step).track).speedKmh / 3.6;
    const from = (speedMs: number, distanceM: number): number => Math.sqrt(speedMs ** 2 + 2 * BRAKING_MS2 * distanceM);
    let limitMs = Math.min(...this.steps.map(lineSpeedMs), this.authorisedPast ? CAUTION_MS : Infinity);
    let aheadM = this.lengthOf(this.head) - this.headM;
    for (let step = this.head; aheadM >= 0 && aheadM < sightM; aheadM += this.lengthOf(step)) {
      const obstacle = this.obstacleAfter(step);
      if (obstacle) {
        const roomM = aheadM - STOP_SHORT_M > 0.01 ? aheadM - STOP_SHORT_M : 0;
        return { limitMs: Math.min(limitMs, from(0, roomM)), roomM, obstacle };
      }
      const next = this.next(step);
      if (typeof next !== 'number') break;
      step = next;
      limitMs = Math.min(limitMs, from(lineSpeedMs(step), aheadM));
    }
    return { limitMs, roomM: Infinity };
  }
}
