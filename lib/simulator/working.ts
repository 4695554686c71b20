import type { RouteDef, Step } from '../site/model';
import { reversed } from '../site/network';
import type { Network } from '../site/network';
import type { Aspects } from './aspects';
import type { Interlocking } from './interlocking';
import { endsAtBuffer, leavesLayout, stepsOf } from './journeys';
import type { Journey, Journeys } from './journeys';
import type { Trackside } from './trackside';
import type { Train } from './train';

/** The route ahead is asked for this long before a train is due to leave. */
const READY_TO_START_S = 8;
/** A train that has had nowhere to go for this long is taken out of service, so that it blocks the layout no longer. */
const GIVE_UP_S = 300;

export interface Depot {
  trackside: Trackside;
  interlocking: Interlocking;
  aspects: Aspects;
  journeys: Journeys;
  dwellS: number;
  workings: readonly Working[];
  /** From 0 up to 1, repeatably. */
  random(): number;
}

/** A train's plan: its calls in turn or, with none left, any end of the layout that it can reach. */
export class Working {
  finished = false;
  private journey: Journey | undefined;
  private dwellLeftS = 0;
  private strandedS = 0;
  private readonly network: Network;

  constructor(
    readonly train: Train,
    /** The service that it runs, if any; a train with none wanders for as long as it can. */
    readonly service: string | undefined,
    private readonly calls: string[],
    private readonly depot: Depot,
  ) {
    this.network = depot.trackside.network;
  }

  get stranded(): boolean {
    return this.strandedS > GIVE_UP_S;
  }

  /** Whether it has somewhere to go. */
  plan(): boolean {
    this.journey = this.choose(this.options(this.train.head));
    const [call] = this.calls;
    const last = this.journey?.at(-1);
    const stops =
      this.journey && last && (endsAtBuffer(this.journey) || (call !== undefined && !leavesLayout(this.journey)));
    const atCall = this.journey && stepsOf(this.journey).findLast((step) => this.network.leg(step).track === call);
    this.train.stopAt = stops ? (atCall ?? last.steps.at(-1)) : undefined;
    return this.journey !== undefined;
  }

  step(seconds: number): void {
    const { train } = this;
    if (train.confinedTo) return train.move(seconds);
    this.dwellLeftS = Math.max(0, this.dwellLeftS - seconds);
    if (this.dwellLeftS === 0) train.move(seconds);
    if (train.arrived) this.arrive();
    this.trim();
    if (!this.journey && this.dwellLeftS <= READY_TO_START_S) this.restart(seconds);
  }

  /** The next route that a signaller would set for it, if one is needed and the line is clear. */
  wantedRoute(): RouteDef | undefined {
    const { aspects, interlocking, trackside } = this.depot;
    for (const { signal, route } of this.journey?.slice(1, 4) ?? []) {
      if (signal && aspects.of(signal) !== 'red') continue;
      const clear = (track: string): boolean =>
        !trackside.occupied(track) || trackside.counters.get(track)?.count === 'awaitingSweep';
      return route && interlocking.available(route) && route.tracks.every(clear) ? route : undefined;
    }
    return undefined;
  }

  private arrive(): void {
    const at = this.train.stopAt;
    if (at !== undefined && this.network.leg(at).track === this.calls[0]) this.calls.shift();
    this.journey = this.train.stopAt = undefined;
    this.dwellLeftS = this.depot.dwellS;
  }

  private restart(seconds: number): void {
    const { train } = this;
    if (this.options(train.head).length === 0) this.turnOrSkip();
    this.strandedS = this.plan() || train.speedMs > 0 ? 0 : this.strandedS + seconds;
    this.finished ||= this.stranded;
  }

  /** With nothing to go to ahead: change ends, give up a call that it was signalled away from, or end its day. */
  private turnOrSkip(): void {
    const { train, calls } = this;
    const standing = train.speedMs === 0;
    const canTurn = standing && this.options(reversed(train.steps[0] ?? train.head)).length > 0;
    if (canTurn && (calls.length > 0 || this.service === undefined)) train.reverse();
    else if (calls.length > 0) calls.shift();
    else if (standing && this.atBuffer()) this.finished = this.dwellLeftS === 0;
  }

  /** Drops the part of the journey that is behind the head, or all of it if the signaller has chosen another way. */
  private trim(): void {
    const { head } = this.train;
    const at = this.journey?.findIndex(({ steps }) => steps.includes(head)) ?? -1;
    const [current, ...rest] = this.journey?.slice(at) ?? [];
    const next = rest[0];
    const set = next?.signal && this.depot.interlocking.set.get(next.signal.id)?.def;
    const diverted = set && set.exit !== next.route?.exit;
    if (at < 0 || !current || diverted) this.journey = undefined;
    else this.journey = [{ steps: current.steps.slice(current.steps.indexOf(head)), exit: current.exit }, ...rest];
  }

  /** The journeys that would serve, whether or not another train is in the way. */
  private options(head: Step): Journey[] {
    const [call] = this.calls;
    if (call !== undefined) return this.toCall(head, call);
    const all = this.depot.journeys.from(head);
    const standing = this.train.speedMs === 0;
    const ends = all.filter(
      (journey) => leavesLayout(journey) || (endsAtBuffer(journey) && (journey.length > 1 || !standing)),
    );
    const exits = ends.filter(leavesLayout);
    return this.service !== undefined && exits.length > 0 ? exits : ends;
  }

  private choose(options: Journey[]): Journey | undefined {
    const others = this.depot.workings.filter((other) => other !== this).map((other) => other.claim(other.journey));
    const free = options.filter((journey) => {
      const own = this.claim(journey);
      const meets = (waits: Step[], passes: Step[]): boolean => waits.some((step) => passes.includes(reversed(step)));
      return !others.some((other) => meets(own.waits, other.passes) || meets(other.waits, own.passes));
    });
    return free[Math.floor(this.depot.random() * free.length)];
  }

  /** Two trains can only lock each other up if one waits where the other must pass in the opposite direction. */
  private claim(journey: Journey | undefined): { waits: Step[]; passes: Step[] } {
    const { steps, lengthM, head } = this.train;
    const ahead = journey ? stepsOf(journey) : [];
    const waits = [...steps, ...(journey ? this.depot.journeys.standingPlaces(journey, lengthM) : [])];
    // Where it will change ends it waits facing both ways, so no train may be sent in after it.
    const last = ahead.at(-1) ?? head;
    const callAfter = this.calls[journey ? 1 : 0];
    const turns = callAfter === undefined ? !journey && this.atBuffer() : this.toCall(last, callAfter).length === 0;
    return { waits: turns ? [...waits, reversed(last)] : waits, passes: [...steps, ...ahead] };
  }

  private toCall(head: Step, call: string): Journey[] {
    const reaches = (journey: Journey): boolean =>
      journey.at(-1)?.steps.some((step) => this.network.leg(step).track === call) ?? false;
    return this.depot.journeys.from(head).filter(reaches).slice(0, 1);
  }

  private atBuffer(): boolean {
    return this.depot.journeys.toFirstSignal(this.train.head)?.exit?.type === 'buffer';
  }
}
