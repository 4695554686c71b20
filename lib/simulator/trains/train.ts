import { reversed } from '../../model/network';
import type { SignalDef, Step } from '../../model/objects';
import type { Gauge } from '../../model/simulation';
import { must } from '../../util/collections';
import type { Aspects } from '../interlocking/aspects';
import { isRepeater } from '../interlocking/sequence';
import type { Trackside } from '../interlocking/trackside';

const ACCELERATION_MS2 = 0.8;
const BRAKING_MS2 = 0.8;
const EMERGENCY_MS2 = 1.25;
const STOP_SHORT_M = 5;
const CAUTION_MS = 12;
/** How far past a signal a driver who has missed it gets before braking. */
const REALISES_M = 40;

export interface Surroundings {
  trackside: Trackside;
  aspects: Aspects;
  /** Whether another train is in the way of going from one step on to the next. */
  obstructed(from: Step, next: Step, by: Train): boolean;
  incident(train: Train, what: string): void;
}

export interface Consist {
  lengthM: number;
  gauge: Gauge;
  speedKmh?: number;
}

type Obstacle = SignalDef | 'stop' | 'obstruction';

/**
 * A train and its driver, who obeys signals as far as the brakes allow. On a main aspect the driver trusts the
 * interlocking, and will run into whatever it has wrongly let into the way.
 */
export class Train {
  speedMs = 0;
  standingS = 0;
  /** The step at whose end it is to stop, whatever the signal shows. */
  stopAt: Step | undefined;
  /** For a light engine sent to sweep one section: it comes and goes at that section's joints. */
  confinedTo: string | undefined;
  /** Why it will not move until someone says so. */
  held: 'stopped' | 'overran' | 'passed at danger' | 'unsignalled' | 'collided' | 'derailed' | undefined;
  /** Whether the driver is looking out for other trains and for the points: at all times but on a main aspect. */
  watchful = true;
  authorisedPast: SignalDef | undefined;
  /** The signal that the driver is about to miss. */
  missing: SignalDef | undefined;
  private cautious = false;
  private realisesInM: number | undefined;
  readonly lengthM: number;

  constructor(
    /** The steps under it, the head's last. */
    public steps: Step[],
    /** How far along its last step the head is. Beyond that step's length, it is leaving the layout. */
    public headM: number,
    readonly consist: Consist,
    private readonly world: Surroundings,
  ) {
    this.lengthM = consist.lengthM;
  }

  get head(): Step {
    return must(this.steps.at(-1), 'head');
  }

  get gone(): boolean {
    return this.headM - this.lengthM >= this.lengthOf(this.head);
  }

  /** Whether its head has run off the edge of the layout. */
  get leaving(): boolean {
    return this.headM > this.lengthOf(this.head);
  }

  get wrecked(): boolean {
    return this.held === 'collided' || this.held === 'derailed';
  }

  /** Whether it stands at the end of `stopAt`. */
  get arrived(): boolean {
    return this.speedMs === 0 && this.stopAt !== undefined && this.lookAhead(STOP_SHORT_M * 2).obstacle === 'stop';
  }

  /** The signal that it is standing at, if that is at stop. */
  get heldAt(): SignalDef | undefined {
    const { obstacle } = this.speedMs === 0 ? this.lookAhead(STOP_SHORT_M * 4) : {};
    return typeof obstacle === 'object' && obstacle.type !== 'buffer' ? obstacle : undefined;
  }

  /** The part of each step that it covers, in metres from the step's start. */
  spans(): { step: Step; fromM: number; toM: number }[] {
    let toM = this.headM;
    let leftM = this.lengthM;
    return this.steps.toReversed().flatMap((step, at) => {
      if (at > 0) toM = this.lengthOf(step);
      const fromM = Math.max(0, toM - leftM);
      leftM -= toM - fromM;
      return fromM < this.lengthOf(step) ? { step, fromM, toM: Math.min(toM, this.lengthOf(step)) } : [];
    });
  }

  /** The steps beyond its head as the points lie, up to the first signal that `until` accepts. */
  wayAhead(until: (signal: SignalDef) => boolean): { steps: Step[]; signal?: SignalDef } {
    const steps: Step[] = [];
    for (let step = this.head; ;) {
      const signal = this.world.trackside.network.signalAtEnd(step);
      if (signal && until(signal)) return { steps, signal };
      const next = this.next(step);
      if (typeof next !== 'number' || steps.includes(next)) return { steps };
      steps.push((step = next));
    }
  }

  /** Sets it running as fast as it could be, for a train that comes from beyond the layout. */
  arriveAtSpeed(): void {
    this.speedMs = this.lookAhead(4000).limitMs;
  }

  reverse(): void {
    const behindM = this.steps.slice(0, -1).reduce((sum, step) => sum + this.lengthOf(step), this.headM);
    this.steps = this.steps.map(reversed).reverse();
    this.headM = this.lengthOf(this.head) - Math.max(0, behindM - this.lengthM);
    this.authorisedPast = this.missing = undefined;
    this.trimTail();
  }

  /** Lets a train that was held go on, at caution unless it was only told to stop. */
  release(): void {
    this.cautious ||= this.held !== 'stopped';
    this.held = undefined;
  }

  wreck(how: 'collided' | 'derailed'): void {
    this.held = how;
    this.speedMs = 0;
  }

  move(seconds: number): void {
    // A stand ends a driver's trust in the last aspect, since its locking may since have been timed away.
    this.watchful ||= this.speedMs === 0 && this.realisesInM === undefined;
    const { limitMs, roomM, obstacle } = this.lookAhead((this.speedMs + 2) ** 2 / (2 * BRAKING_MS2) + 50);
    const wantedMs = Math.min(
      this.held
        ? this.speedMs - (this.held === 'stopped' ? BRAKING_MS2 : EMERGENCY_MS2) * seconds
        : this.speedMs + ACCELERATION_MS2 * seconds,
      limitMs,
    );
    // A watchful driver is taken to have been going slowly enough for whatever appears.
    const slowestMs = obstacle === 'obstruction' ? 0 : Math.max(0, this.speedMs - EMERGENCY_MS2 * seconds);
    this.speedMs = Math.max(wantedMs, slowestMs);
    this.advance(wantedMs < slowestMs ? this.speedMs * seconds : Math.min(this.speedMs * seconds, roomM));
    this.standingS = this.speedMs > 0 ? 0 : this.standingS + seconds;
  }

  private advance(metres: number): void {
    const { trackside, aspects } = this.world;
    this.headM += metres;
    if (this.realisesInM !== undefined && (this.realisesInM -= metres) <= 0)
      [this.held, this.realisesInM] = ['passed at danger', undefined];
    while (this.headM > this.lengthOf(this.head)) {
      const signal = this.confinedTo ? undefined : trackside.network.signalAtEnd(this.head);
      const next = this.next(this.head);
      if (next === 'end' && signal?.type !== 'buffer') break;
      const gauge = typeof next === 'number' ? aspects.gauges.gaugeOf(trackside.network.leg(next).track) : undefined;
      if (typeof next !== 'number' || signal?.type === 'buffer' || (gauge !== 'dual' && gauge !== this.consist.gauge)) {
        this.headM = this.lengthOf(this.head);
        this.wreck('derailed');
        this.world.incident(
          this,
          signal?.type === 'buffer' ? 'hit the buffers' : gauge ? 'derailed on the wrong gauge' : 'derailed at points',
        );
        break;
      }
      if (signal) this.pass(signal);
      const { track } = trackside.network.leg(next);
      if (track !== trackside.network.leg(this.head).track && trackside.has('workers', track))
        this.world.incident(this, `ran on to ${track}, where a gang was working`);
      this.headM -= this.lengthOf(this.head);
      this.steps.push(next);
    }
    this.trimTail();
  }

  private pass(signal: SignalDef): void {
    const { aspects } = this.world;
    const [authorised, missed] = [signal === this.authorisedPast, signal === this.missing];
    if (authorised) this.authorisedPast = undefined;
    if (missed) this.missing = undefined;
    if (isRepeater(signal) || (signal.type === 'shunt' && aspects.readOver(signal))) return;
    const aspect = aspects.of(signal);
    this.cautious = aspect === 'red' || aspect === 'shunt';
    this.watchful = this.cautious && !(missed && aspect === 'red');
    if (aspect !== 'red' || authorised) return;
    if (missed) this.realisesInM = REALISES_M;
    else if (this.realisesInM === undefined && this.held !== 'passed at danger') this.held = 'overran';
    this.world.incident(
      this,
      missed ? `passed signal ${signal.id} at danger` : `could not stop at signal ${signal.id}`,
    );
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
    if (first > 0) this.steps = this.steps.slice(first);
  }

  /** The speed from which it can still obey everything within sight, and the room before it must be at a stand. */
  private lookAhead(sightM: number): { limitMs: number; roomM: number; obstacle?: Obstacle } {
    const { trackside, aspects } = this.world;
    const { network } = trackside;
    const lineSpeedMs = (step: Step): number => network.get('track', network.leg(step).track).speedKmh / 3.6;
    const from = (speedMs: number, distanceM: number): number => Math.sqrt(speedMs ** 2 + 2 * BRAKING_MS2 * distanceM);
    let limitMs = Math.min(
      ...this.steps.map(lineSpeedMs),
      this.cautious ? CAUTION_MS : Infinity,
      (this.consist.speedKmh ?? Infinity) / 3.6,
    );
    let aheadM = this.lengthOf(this.head) - this.headM;
    let { watchful } = this;
    for (let step = this.head; aheadM >= 0 && aheadM < sightM; aheadM += this.lengthOf(step)) {
      const signal = this.confinedTo ? undefined : network.signalAtEnd(step);
      const next = this.next(step);
      const off = signal && aspects.isOff(signal);
      if (signal && !isRepeater(signal) && !aspects.readOver(signal))
        watchful = off ? aspects.of(signal) === 'shunt' : signal !== this.missing;
      const blocked =
        watchful && (next === 'points against' || (next !== 'end' && this.world.obstructed(step, next, this)));
      const atStop = signal && !off && signal !== this.authorisedPast && signal !== this.missing;
      const obstacle = step === this.stopAt ? 'stop' : atStop ? signal : blocked ? 'obstruction' : undefined;
      if (obstacle !== undefined) {
        const roomM = aheadM - STOP_SHORT_M > 0.01 ? aheadM - STOP_SHORT_M : 0;
        return { limitMs: Math.min(limitMs, from(0, roomM)), roomM, obstacle };
      }
      if (typeof next !== 'number') break;
      step = next;
      limitMs = Math.min(
        limitMs,
        from(Math.min(lineSpeedMs(step), signal && watchful ? CAUTION_MS : Infinity), aheadM),
      );
    }
    return { limitMs, roomM: Infinity };
  }
}
