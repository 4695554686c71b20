import { reversed } from '../../model/network';
import type { SignalDef, Step } from '../../model/objects';
import type { Booking, Gauge, SimulationSettings } from '../../model/simulation';
import type { TrainReport } from '../../wire/simulation';
import type { Aspects } from '../interlocking/aspects';
import type { Interlocking } from '../interlocking/interlocking';
import type { Trackside } from '../interlocking/trackside';
import { seeded } from '../random';
import { siteSources, sourceOf } from './bookings';
import type { Source } from './bookings';
import { collisions, obstructs } from './collisions';
import { entriesOf } from './entries';
import type { Entry } from './entries';
import { Journeys } from './journeys';
import { objectionTo, placeAtEntry, placeAtSignal } from './placing';
import type { Place } from './placing';
import { Train } from './train';
import type { Surroundings } from './train';
import { TrainPlan } from './train-plan';
import type { TrafficWorld } from './train-plan';

const LIGHT_ENGINE_M = 20;
const KEPT = 200;

/** Brings trains on to the layout, moves them, and takes them off. */
export class Traffic {
  readonly plans: TrainPlan[] = [];
  /** The latest trains to have left, and the latest things to have gone wrong. */
  departed: TrainReport[] = [];
  incidents: { atS: number; text: string; trains: Train[] }[] = [];
  /** How many trains have been taken off because they had nowhere to go. */
  stranded = 0;
  readonly world: TrafficWorld;
  private sources: Source[] = [];
  private readonly entries: Entry[];
  private readonly surroundings: Surroundings;
  private count = 0;
  private described = 0;
  /** Counts the times that every train has been taken off. */
  day = 0;

  constructor(
    trackside: Trackside,
    interlocking: Interlocking,
    aspects: Aspects,
    private readonly settings: SimulationSettings,
    running: boolean,
  ) {
    const { network } = trackside;
    const journeys = new Journeys(trackside, interlocking, aspects);
    this.world = {
      trackside,
      interlocking,
      aspects,
      journeys,
      dwellS: settings.dwellS,
      plans: this.plans,
      random: seeded(1),
      nowS: 0,
      unattended: true,
    };
    this.surroundings = {
      trackside,
      aspects,
      obstructed: (from, next, by) =>
        this.plans.some(({ train }) => train !== by && obstructs(train, from, next, network)),
      incident: (train, what) => this.note([train], what),
    };
    this.entries = entriesOf(network);
    this.restart(running, 1);
  }

  /** Takes every train off, and starts the railway's day again. */
  restart(running: boolean, seed: number): void {
    const signals = this.world.trackside.network.all('signal').length;
    [this.day, this.described] = [this.day + 1, 0];
    Object.assign(this.world, { random: seeded(seed), nowS: 0 });
    [this.plans.length, this.departed, this.incidents, this.count] = [0, [], [], 0];
    this.sources = running
      ? siteSources(this.settings, this.entries, signals, (booking) => this.sourceFor(booking))
      : [];
  }

  /** Lets no more trains on. */
  closeToTraffic(): void {
    this.sources = [];
  }

  /** Has a train appear as soon as it is due and its place is free. */
  book(booking: Booking): void {
    this.sources.push(this.sourceFor(booking));
  }

  /** The trains that are due, and cannot get on to the layout. */
  waiting(): TrainReport[] {
    const { nowS } = this.world;
    return this.sources.flatMap(({ booking, dueS, repeats }) =>
      repeats || dueS > nowS ? [] : { name: booking.name, delayS: Math.round(nowS - dueS), ended: 'not started' },
    );
  }

  /** The descriptions of the trains that are due to run in towards a signal within some time, the first first. */
  approaching(signal: string, withinS: number): string[] {
    const { network } = this.world.trackside;
    return this.sources
      .filter(
        (source) =>
          source.dueS <= this.world.nowS + withinS &&
          !this.isFull(source) &&
          source.entry &&
          network.signalAtEnd(source.entry.steps.at(-1) ?? 0)?.id === signal,
      )
      .sort((a, b) => a.dueS - b.dueS)
      .map((source) => this.descriptionOf(source));
  }

  step(seconds: number): void {
    const { world } = this;
    const before = Math.ceil(world.nowS);
    world.nowS += seconds;
    if (Math.ceil(world.nowS) > before) this.offerAll();
    for (const trainPlan of [...this.plans]) {
      trainPlan.step(seconds);
      if (trainPlan.finished || trainPlan.train.gone)
        this.remove(trainPlan, trainPlan.stranded ? 'taken off' : 'completed');
    }
    for (const pair of collisions(
      this.plans.map(({ train }) => train),
      world.trackside.network,
    )) {
      if (pair.every(({ held }) => held === 'collided')) continue;
      for (const train of pair) train.wreck('collided');
      this.note(pair, 'collided');
    }
  }

  remove(trainPlan: TrainPlan, ended: TrainReport['ended']): void {
    this.plans.splice(this.plans.indexOf(trainPlan), 1);
    this.departed = [...this.departed.slice(-KEPT), { ...trainPlan.report(), ended }];
    if (trainPlan.stranded) this.stranded++;
  }

  underTrains(): Map<string, Gauge> {
    const { network } = this.world.trackside;
    const under = new Map<string, Gauge>();
    for (const { train } of this.plans) {
      for (const step of train.steps)
        if (!under.has(network.leg(step).track)) under.set(network.leg(step).track, train.consist.gauge);
    }
    return under;
  }

  /** Puts a train in rear of a signal at once. Returns why it cannot, if so. */
  add(signal: SignalDef, booking: Omit<Booking, 'atS' | 'signal'>): string | undefined {
    return this.offer({ ...this.sourceFor({ ...booking, signal: signal.id, atS: this.world.nowS }) });
  }

  /** Runs a light engine through one section. Returns why it cannot, if so. */
  sweep(track: string): string | undefined {
    const { trackside, interlocking } = this.world;
    const { network } = trackside;
    if (this.underTrains().has(track)) return `There is already a train in ${track}`;
    const outside = (step: Step): boolean =>
      network.onward(reversed(step)).every((way) => network.leg(way.step).track !== track);
    const runsThrough = (first: Step): boolean => {
      let next: ReturnType<Trackside['next']> = first;
      for (
        let left = network.layout.legs.length;
        left >= 0 && typeof next === 'number' && network.leg(next).track === track;
        left--
      ) {
        next = trackside.next(next);
      }
      return next === 'end' || (typeof next === 'number' && network.leg(next).track !== track);
    };
    const ways = network
      .get('track', track)
      .legs.flatMap((leg) => [leg * 2, leg * 2 + 1])
      .filter((step) => outside(step) && runsThrough(step));
    const first =
      ways.find(
        (step) => interlocking.locks.get(track)?.def.steps.includes(step) ?? network.leg(step).oneWay === step,
      ) ?? ways[0];
    if (first === undefined) return `The points in ${track} give no way through`;
    const train = new Train([first], 0.1, { lengthM: LIGHT_ENGINE_M, gauge: this.gaugeOn(first) }, this.surroundings);
    train.confinedTo = track;
    train.arriveAtSpeed();
    this.plans.push(
      new TrainPlan(
        ++this.count,
        train,
        { name: `Sweep of ${track}`, calls: [], lengthM: LIGHT_ENGINE_M },
        'sweep',
        this.world,
      ),
    );
    return undefined;
  }

  note(trains: Train[], what: string): void {
    const names = this.plans.filter(({ train }) => trains.includes(train)).map(({ name }) => name);
    this.incidents = [
      ...this.incidents.slice(-KEPT),
      { atS: this.world.nowS, text: `${names.join(' and ')} ${what}`.trim(), trains },
    ];
  }

  private gaugeOn(step: Step): Gauge {
    const { aspects, trackside } = this.world;
    const gauge = aspects.gauges.gaugeOf(trackside.network.leg(step).track);
    return gauge === 'dual' ? 'standard' : gauge;
  }

  private sourceFor(booking: Booking): Source {
    const { network } = this.world.trackside;
    return sourceOf(booking, this.entries, ({ steps, atBuffer }, { from, signal }) =>
      signal === undefined
        ? network.tracksOf(steps).includes(from ?? '')
        : !atBuffer && steps.at(-1) === network.get('signal', signal).approach,
    );
  }

  private isFull({ repeats }: Source): boolean {
    return (
      repeats !== undefined && this.plans.filter(({ service }) => service === repeats.service).length >= repeats.max
    );
  }

  /** A train whose name is a description keeps it. Any other is given the next of 2A01, 2A02 and so on. */
  private descriptionOf(source: Source): string {
    const made = (count: number): string =>
      `2${String.fromCharCode(65 + (Math.floor(count / 100) % 26))}${String(count % 100).padStart(2, '0')}`;
    return (source.description ??=
      !source.repeats && /^\d[A-Z\d]{3}$/.test(source.booking.name) ? source.booking.name : made(++this.described));
  }

  private offerAll(): void {
    const { nowS } = this.world;
    const queued = new Set<unknown>();
    for (const source of this.sources.filter(({ dueS }) => dueS <= nowS)) {
      const { entry, repeats, booking } = source;
      // Once the layout is populated, wanderers come from its edges if it has any, not out of thin air at a platform.
      const unseemly =
        repeats &&
        !repeats.service &&
        entry?.atBuffer &&
        nowS > 2 &&
        this.sources.some((other) => !other.entry?.atBuffer);
      // Booked trains keep their order at each place.
      if (unseemly || this.isFull(source) || (!repeats && queued.has(entry ?? booking.signal))) continue;
      const place = this.placeOf(source);
      if (typeof place === 'string') {
        // It will never fit, and must not keep those behind it waiting.
        this.note([], `${booking.name} cannot run. ${place}`);
        this.sources.splice(this.sources.indexOf(source), 1);
      } else if (this.offer(source) !== undefined) queued.add(entry ?? booking.signal);
      else if (repeats) source.dueS = nowS + repeats.everyS;
      else this.sources.splice(this.sources.indexOf(source), 1);
    }
  }

  private placeOf({ entry, booking }: Source): Place | string {
    const signal = this.world.trackside.network.findOf('signal', booking.signal ?? '');
    if (entry) return placeAtEntry(entry, booking.lengthM, this.world);
    return signal
      ? placeAtSignal(signal, booking.lengthM, this.world)
      : `There is no plain line from ${booking.from} to a signal`;
  }

  private offer(source: Source): string | undefined {
    const { world } = this;
    const { booking, repeats, dueS } = source;
    const place = this.placeOf(source);
    if (typeof place === 'string') return place;
    const consist = {
      lengthM: booking.lengthM,
      speedKmh: booking.speedKmh,
      gauge: booking.gauge ?? this.gaugeOn(place.claims[0] ?? 0),
    };
    const objection = objectionTo(place, consist, world);
    if (objection) return objection;
    const train = new Train(place.steps, place.headM, consist, this.surroundings);
    const name = repeats || !booking.name ? `${booking.name || 'Train'} ${this.count + 1}` : booking.name;
    const trainPlan = new TrainPlan(
      this.count + 1,
      train,
      { ...booking, name },
      repeats ? repeats.service : booking.calls.length > 0 || booking.name ? name : undefined,
      world,
    );
    if (!trainPlan.plan() && repeats) return 'It has nowhere to go';
    this.count++;
    trainPlan.description = this.descriptionOf(source);
    source.description = undefined;
    if (!repeats) trainPlan.lose(Math.max(0, world.nowS - Math.max(0, dueS) - 1));
    if (place.running) train.arriveAtSpeed();
    const entering = world.interlocking.singleLines.enteredBy(place.claims);
    if (entering) world.interlocking.singleLines.claim(entering);
    this.plans.push(trainPlan);
    return undefined;
  }
}
