import { must } from '../collections';
import type { Service, SimulationSettings, Step } from '../site/model';
import { legOf, reversed } from '../site/network';
import type { Aspects } from './aspects';
import { entriesOf } from './entries';
import type { Entry } from './entries';
import type { Interlocking } from './interlocking';
import { Journeys } from './journeys';
import type { Trackside } from './trackside';
import { Train } from './train';
import type { Surroundings } from './train';
import { Working } from './working';
import type { Depot } from './working';

const LIGHT_ENGINE_M = 20;
/** A site with no services gets a train at each entry this often, up to one train for every so many signals. */
const WANDERER_EVERY_S = 90;
const SIGNALS_A_TRAIN = 7;

interface Source {
  entry: Entry;
  service?: Service;
  dueS: number;
}

/** Brings trains on to the layout, moves them, and takes them off. */
export class Traffic {
  readonly workings: Working[] = [];
  /** How many trains have been taken off because they had nowhere to go. */
  stranded = 0;
  private readonly sources: Source[];
  private readonly depot: Depot;
  private readonly surroundings: Surroundings;
  private readonly wanderers: { lengthM: number; max: number };
  private elapsedS = 0;
  private seed = 1;

  constructor(
    trackside: Trackside,
    interlocking: Interlocking,
    aspects: Aspects,
    settings: SimulationSettings,
    running: boolean,
  ) {
    const { network } = trackside;
    const journeys = new Journeys(trackside, interlocking, aspects);
    const random = (): number => (this.seed = (this.seed * 48271) % 2147483647) / 2147483647;
    this.depot = {
      trackside,
      interlocking,
      aspects,
      journeys,
      dwellS: settings.dwellS,
      workings: this.workings,
      random,
    };
    const taken = (leg: number, by: Train | undefined): boolean =>
      this.workings.some(({ train }) => train !== by && train.steps.some((step) => legOf(step) === leg));
    this.surroundings = { trackside, aspects, taken };

    const entries = entriesOf(network);
    const roads = entries.filter(({ atBuffer }) => atBuffer);
    this.wanderers = {
      lengthM: Math.max(10, Math.min(100, ...roads.map(({ lengthM }) => lengthM - 15))),
      max: Math.max(2, Math.round(network.all('signal').length / SIGNALS_A_TRAIN)),
    };
    const timetabled = settings.services.flatMap((service): Source[] => {
      const entry = entries.find(({ steps }) => steps.some((step) => network.leg(step).track === service.from));
      return entry ? [{ entry, service, dueS: service.firstS }] : [];
    });
    const anywhere = entries
      .toSorted((a, b) => Number(a.atBuffer) - Number(b.atBuffer))
      .map((entry) => ({ entry, dueS: 0 }));
    this.sources = !running ? [] : settings.services.length > 0 ? timetabled : anywhere;
  }

  step(seconds: number): void {
    const before = Math.ceil(this.elapsedS);
    this.elapsedS += seconds;
    if (Math.ceil(this.elapsedS) > before) for (const source of this.sources) this.offer(source);
    for (const working of [...this.workings]) {
      working.step(seconds);
      if (!working.finished && !working.train.gone) continue;
      this.workings.splice(this.workings.indexOf(working), 1);
      if (working.stranded) this.stranded++;
    }
  }

  underTrains(): Set<string> {
    const { network } = this.depot.trackside;
    return new Set(this.workings.flatMap(({ train }) => train.steps.map((step) => network.leg(step).track)));
  }

  /** Runs a light engine through one section. Returns why it cannot, if so. */
  sweep(track: string): string | undefined {
    const { trackside, interlocking } = this.depot;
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
    const train = new Train([first], 0.1, LIGHT_ENGINE_M, this.surroundings);
    train.confinedTo = track;
    train.arriveAtSpeed();
    this.workings.push(new Working(train, 'sweep', [], this.depot));
    return undefined;
  }

  private offer(source: Source): void {
    const { entry, service } = source;
    const { trackside, interlocking } = this.depot;
    const running = this.workings.filter((working) => working.service === service?.name).length;
    if (this.elapsedS < source.dueS || running >= (service?.maxTrains ?? this.wanderers.max)) return;
    // Once the layout is populated, trains come from its edges if it has any, not out of thin air at a platform.
    if (!service && entry.atBuffer && this.elapsedS > 2 && this.sources.some((other) => !other.entry.atBuffer)) return;
    const tracks = entry.steps.map((step) => trackside.network.leg(step).track);
    const under = this.underTrains();
    if (
      tracks.some(
        (track) =>
          under.has(track) ||
          trackside.occupied(track) ||
          interlocking.locks.has(track) ||
          interlocking.blocked.has(track),
      )
    )
      return;

    const train = this.place(entry, service?.lengthM ?? this.wanderers.lengthM);
    const working = new Working(train, service?.name, [...(service?.calls ?? [])], this.depot);
    if (!working.plan()) return;
    if (!entry.atBuffer) train.arriveAtSpeed();
    this.workings.push(working);
    source.dueS = this.elapsedS + (service?.everyS ?? WANDERER_EVERY_S);
  }

  private place({ steps, atBuffer, lengthM: roadM }: Entry, lengthM: number): Train {
    const { network } = this.depot.trackside;
    let headM = atBuffer ? Math.max(0.05, Math.min(lengthM + 5, roadM - 5)) : 0.05;
    let count = 1;
    while (headM > network.leg(must(steps[count - 1], 'step')).lengthM)
      headM -= network.leg(must(steps[count++ - 1], 'step')).lengthM;
    return new Train(steps.slice(0, count), headM, lengthM, this.surroundings);
  }
}
