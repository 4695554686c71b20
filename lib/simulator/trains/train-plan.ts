import { reversed } from '../../model/network';
import type { Network } from '../../model/network';
import type { RouteDef, Step } from '../../model/objects';
import type { Booking, Call } from '../../model/simulation';
import type { TrainReport } from '../../wire/simulation';
import type { Aspects } from '../interlocking/aspects';
import type { Interlocking } from '../interlocking/interlocking';
import { isRepeater } from '../interlocking/sequence';
import type { Trackside } from '../interlocking/trackside';
import { endsAtBuffer, leavesLayout, stepsOf } from './journeys';
import type { Journey, Journeys } from './journeys';
import type { Train } from './train';

/** The route ahead is asked for this long before a train is due to leave. */
const READY_TO_START_S = 8;
/** A train that has had nowhere to go for this long is taken out of service, so that it blocks the layout no longer. */
const GIVE_UP_S = 300;
/** With no instructor, a driver is authorised after this long: past a signal to sweep, or on from one that could not be stopped at. */
const SWEEP_AUTHORITY_S = 5;
const OVERRUN_AUTHORITY_S = 20;
/** A train that must wait for others to get out of its way looks again this often. */
const REPLAN_S = 1;

export interface TrafficWorld {
  trackside: Trackside;
  interlocking: Interlocking;
  aspects: Aspects;
  journeys: Journeys;
  dwellS: number;
  plans: readonly TrainPlan[];
  /** From 0 up to 1, repeatably. */
  random: () => number;
  /** The railway's time since it started. */
  nowS: number;
  /** Whether the simulator must itself give the authorities, and take off the trains, that an instructor would. */
  unattended: boolean;
}

/** A train's plan: its calls in turn or, with none left, any end of the layout that it can reach. */
export class TrainPlan {
  finished = false;
  /** A sweep engine, which passes no signal, has none. */
  description: string | undefined;
  private journey: Journey | undefined;
  private dwellLeftS = 0;
  private strandedS = 0;
  private planAtS = 0;
  /** How late it was at its last timed call, and how long it has been kept standing. */
  private lateS: number | undefined;
  private stoodS = 0;
  private readonly missed: string[] = [];
  private readonly calls: Call[];
  private readonly network: Network;
  name: string;

  constructor(
    readonly id: number,
    readonly train: Train,
    { name, calls }: Omit<Booking, 'atS'>,
    /** The service that it runs, if any; a train with none wanders for as long as it can. */
    public service: string | undefined,
    private readonly world: TrafficWorld,
  ) {
    this.name = name;
    this.calls = [...calls];
    this.network = world.trackside.network;
  }

  get stranded(): boolean {
    return this.strandedS > GIVE_UP_S;
  }

  get dwelling(): boolean {
    return this.dwellLeftS > 0;
  }

  /** The next few tracks at which it is to call. */
  get bound(): string[] {
    return [...new Set(this.calls.slice(0, 5).map(({ track }) => track))];
  }

  get dueS(): number | undefined {
    return this.dwelling ? this.world.nowS + this.dwellLeftS : (this.calls[0]?.arriveS ?? this.calls[0]?.departS);
  }

  /** Counts time that it spent waiting to get on to the layout. */
  lose(seconds: number): void {
    this.stoodS += seconds;
  }

  report(): TrainReport {
    const dueS = this.calls[0]?.arriveS ?? this.calls[0]?.departS;
    const overdueS = dueS === undefined ? undefined : Math.max(this.lateS ?? 0, this.world.nowS - dueS);
    return {
      name: this.name,
      missed: this.missed.length > 0 ? [...this.missed] : undefined,
      delayS: Math.max(0, Math.round(overdueS ?? this.lateS ?? this.stoodS)),
    };
  }

  /** Whether it has somewhere to go. */
  plan(): boolean {
    this.journey = this.choose(this.options(this.train.head));
    const call = this.stopsAhead()[0]?.track;
    const last = this.journey?.at(-1);
    const stops =
      this.journey && last && (endsAtBuffer(this.journey) || (call !== undefined && !leavesLayout(this.journey)));
    const atCall = this.journey && stepsOf(this.journey).findLast((step) => this.network.leg(step).track === call);
    this.train.stopAt = stops ? (atCall ?? last.steps.at(-1)) : undefined;
    return this.journey !== undefined;
  }

  /** Changes ends where it stands, and gives up its calls. */
  turnBack(): void {
    const { train } = this;
    const protectedMove = this.world.journeys.canDrawUp(train.steps);
    train.reverse();
    train.held = !protectedMove ? 'unsignalled' : train.held === 'stopped' ? 'stopped' : undefined;
    this.calls.length = this.dwellLeftS = this.planAtS = 0;
    this.service = this.journey = train.stopAt = undefined;
  }

  step(seconds: number): void {
    const { train, world } = this;
    if (train.confinedTo) return train.move(seconds);
    this.dwellLeftS = Math.max(0, this.dwellLeftS - seconds);
    if (!this.dwelling) train.move(seconds);
    if (!this.dwelling && train.speedMs === 0 && !train.arrived) this.stoodS += seconds;
    if (world.unattended) this.seekAuthority();
    if (train.held)
      return void (this.finished ||=
        world.unattended && train.held !== 'stopped' && (this.strandedS += seconds) > GIVE_UP_S);
    if (train.arrived) this.arrive();
    this.pass();
    this.trim();
    if (!this.journey && this.dwellLeftS <= READY_TO_START_S && world.nowS >= this.planAtS) this.restart();
  }

  /** The next route that a signaller would set for it, if one is needed and the line is clear. */
  wantedRoute(): RouteDef | undefined {
    const { aspects, interlocking, trackside } = this.world;
    if (this.train.held) return undefined;
    for (const { signal, route } of this.journey?.slice(1, 4) ?? []) {
      if (signal && aspects.isOff(signal)) continue;
      // A route that waits for its train, or for the signal ahead, must not keep that signal from being asked for.
      if (
        route &&
        interlocking.isSet(route) &&
        (signal?.repeater || this.network.get('signal', route.exit).approachCleared)
      )
        continue;
      const clear = (track: string): boolean =>
        !trackside.occupied(track) || trackside.counters.get(track)?.count === 'awaitingSweep';
      return route && interlocking.available(route) && route.tracks.every(clear) ? route : undefined;
    }
    return undefined;
  }

  private stopsAhead(): Call[] {
    return this.calls.filter(({ stops }) => stops);
  }

  private seekAuthority(): void {
    const { train } = this;
    if (train.held === 'overran' && train.standingS >= OVERRUN_AUTHORITY_S && this.stillProtected()) train.release();
    const signal =
      train.standingS >= SWEEP_AUTHORITY_S && this.world.trackside.counters.size > 0 ? train.heldAt : undefined;
    if (signal && this.world.aspects.heldForSweep(signal)) train.authorisedPast = signal;
  }

  /** Whether the way to its next signal is plain line, or is still locked for it. */
  private stillProtected(): boolean {
    const { trackside, interlocking } = this.world;
    return this.train
      .wayAhead((signal) => !isRepeater(signal))
      .steps.every((step) => {
        const { id, points, crosses } = trackside.network.get('track', trackside.network.leg(step).track);
        return interlocking.locks.get(id)?.def.steps.includes(step) ?? points.length + crosses.length === 0;
      });
  }

  /** Makes every call up to and including this one. */
  private made(call: Call): void {
    const { nowS } = this.world;
    this.calls.splice(0, this.calls.indexOf(call) + 1);
    if (call.arriveS !== undefined && call.arriveS > 0) this.lateS = nowS - call.arriveS;
    this.name = this.calls[0]?.as ?? this.name;
  }

  private pass(): void {
    const { track } = this.network.leg(this.train.head);
    // It may have been sent another way round the places before this one.
    const call = this.calls.find((each) => each.stops || each.track === track);
    if (call && !call.stops) this.made(call);
  }

  private arrive(): void {
    const { train, world } = this;
    const track = this.network.leg(train.stopAt ?? train.head).track;
    let departS = -Infinity;
    // One service's last call and the next one's first are the same stop.
    for (let [call] = this.stopsAhead(); call?.track === track; [call] = this.stopsAhead()) {
      departS = Math.max(departS, call.departS ?? -Infinity);
      this.made(call);
      if (this.calls[0]?.track !== track) break;
    }
    this.journey = train.stopAt = undefined;
    this.dwellLeftS = Math.max(world.dwellS, departS - world.nowS);
  }

  private restart(): void {
    const { train, world } = this;
    if (this.options(train.head).length === 0) this.turnOrSkip();
    const planned = this.plan();
    // A booked train that has a way, but must let others use it first, is late and not lost.
    const booked = this.calls[0]?.as !== undefined && this.options(train.head).length > 0;
    this.strandedS = planned || train.speedMs > 0 ? 0 : this.strandedS + REPLAN_S / (booked ? 6 : 1);
    this.planAtS = planned ? 0 : world.nowS + REPLAN_S;
    this.finished ||= this.stranded && world.unattended;
  }

  /** With nothing to go to ahead: change ends, give up a call that it was signalled away from, or end its day. */
  private turnOrSkip(): void {
    const { train, calls } = this;
    const standing = train.speedMs === 0;
    const canTurn =
      standing &&
      this.world.journeys.canDrawUp(train.steps) &&
      this.options(reversed(train.steps[0] ?? train.head)).length > 0;
    const [stop] = this.stopsAhead();
    if (canTurn && (calls.length > 0 || this.service === undefined)) train.reverse();
    else if (calls.length > 0) {
      if (stop) this.missed.push(stop.track);
      calls.splice(0, stop ? calls.indexOf(stop) + 1 : calls.length);
    } else if (standing && this.atBuffer()) this.finished = this.dwellLeftS === 0;
  }

  /** Drops the part of the journey that is behind the head, or all of it if the signaller has chosen another way. */
  private trim(): void {
    const { head } = this.train;
    const at = this.journey?.findIndex(({ steps }) => steps.includes(head)) ?? -1;
    const [current, ...rest] = this.journey?.slice(at) ?? [];
    const next = rest[0];
    const set = next?.signal && this.world.journeys.waitingAt(next.signal);
    const diverted = set && set.exit !== next.route?.exit;
    if (at < 0 || !current || diverted) this.journey = undefined;
    else this.journey = [{ steps: current.steps.slice(current.steps.indexOf(head)), exit: current.exit }, ...rest];
  }

  /** The journeys that would serve, whether or not another train is in the way. */
  private options(head: Step): Journey[] {
    const [call] = this.stopsAhead();
    if (call) return this.toCall(head, call.track);
    const all = this.world.journeys.from(head, this.train.consist.gauge);
    const standing = this.train.speedMs === 0;
    const ends = all.filter(
      (journey) => leavesLayout(journey) || (endsAtBuffer(journey) && (journey.length > 1 || !standing)),
    );
    const exits = ends.filter(leavesLayout);
    if (this.calls.length === 0) return this.service !== undefined && exits.length > 0 ? exits : ends;
    // It has only places to pass, so it leaves by the way that passes the last of them that it can.
    const passing = this.calls.map(({ track }) =>
      exits.filter((journey) => this.network.tracksOf(stepsOf(journey)).includes(track)),
    );
    return passing.findLast((each) => each.length > 0) ?? exits;
  }

  private choose(options: Journey[]): Journey | undefined {
    const others = this.world.plans.filter((other) => other !== this).map((other) => other.claim(other.journey));
    const free = options.filter((journey) => {
      const own = this.claim(journey);
      const meets = (waits: Step[], passes: Step[]): boolean => waits.some((step) => passes.includes(reversed(step)));
      return !others.some((other) => meets(own.waits, other.passes) || meets(other.waits, own.passes));
    });
    return free[Math.floor(this.world.random() * free.length)];
  }

  /** Two trains can only lock each other up if one waits where the other must pass in the opposite direction. */
  private claim(journey: Journey | undefined): { waits: Step[]; passes: Step[] } {
    const { steps, lengthM, head } = this.train;
    const ahead = journey ? stepsOf(journey) : [];
    const waits = [...steps, ...(journey ? this.world.journeys.standingPlaces(journey, lengthM) : [])];
    // Where it will change ends it waits facing both ways, so no train may be sent in after it.
    const last = ahead.at(-1) ?? head;
    const callAfter = this.stopsAhead().find(
      ({ track }, at) => !journey || (at > 0 && track !== this.stopsAhead()[0]?.track),
    )?.track;
    const turns = callAfter === undefined ? !journey && this.atBuffer() : this.toCall(last, callAfter).length === 0;
    return { waits: turns ? [...waits, reversed(last)] : waits, passes: [...steps, ...ahead] };
  }

  private toCall(head: Step, call: string): Journey[] {
    const reaches = (journey: Journey): boolean =>
      journey.at(-1)?.steps.some((step) => this.network.leg(step).track === call) ?? false;
    return this.world.journeys.from(head, this.train.consist.gauge).filter(reaches).slice(0, 1);
  }

  private atBuffer(): boolean {
    return this.world.journeys.toFirstSignal(this.train.head)?.exit?.type === 'buffer';
  }
}
