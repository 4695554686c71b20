import type { SideId } from '../field/sides/side';
import type { Fault } from '../model/faults';
import type { BitDef } from '../model/links';
import { Network } from '../model/network';
import type { Site } from '../model/site';
import type { Appearance, SimulatorAction, SimulatorStatus } from '../wire/simulation';
import { ControlInputs } from './field/controls';
import type { StationSide } from './field/station';
import { Stations } from './field/stations';
import { Instructor } from './instructor';
import { Aspects } from './interlocking/aspects';
import { DataLinks } from './interlocking/data-links';
import { Interlocking } from './interlocking/interlocking';
import { Lineside } from './interlocking/lineside';
import type { Rule } from './interlocking/rules';
import { Times } from './interlocking/times';
import { Trackside } from './interlocking/trackside';
import type { Equipment } from './kinds/kind';
import { berthAhead } from './trains/berths';
import { Traffic } from './trains/traffic';

/** After a stall, trains carry on from where they were instead of leaping ahead. */
const MAX_STEP_MS = 250;
const KEPT_APPEARANCES = 100;
const LOST_CONTROLS: readonly Fault[] = ['cut', 'silent', 'deaf'];

export interface SimulationOptions {
  trains: boolean;
  /** The railway always moves by this much, whatever its speed, so that a run can be repeated exactly. */
  tickMs?: number;
  /** For the proof alone: a locking rule to do without. */
  without?: Rule;
}

/** A whole site's field equipment and trains, seen from outside as stations full of bits. */
export class Simulation implements Equipment {
  readonly network: Network;
  readonly trackside: Trackside;
  readonly interlocking: Interlocking;
  readonly aspects: Aspects;
  readonly traffic: Traffic;
  readonly lineside: Lineside;
  readonly controls = new Map<string, boolean>();
  readonly latches = new Map<string, boolean>();
  /** How many times faster than real time the railway runs; 0 while it is paused. Links and pulses keep real time. */
  speed = 1;
  /** Hears every change of a control bit, as the interlocking behind a link's sides sees it. */
  onControl: ((bit: BitDef, high: boolean) => void) | undefined;
  /** The latest trains to have appeared, each with the berth that it first ran towards. */
  appearances: Appearance[] = [];
  private readonly instructor: Instructor;
  private readonly dataLinks: DataLinks;
  private readonly stations: Stations;
  private readonly tickMs: number;
  private lastRealMs: number;
  private railwayMs = 0;
  private owedMs = 0;

  constructor(
    readonly site: Site,
    private readonly realMs: () => number,
    { trains, tickMs = 100, without }: SimulationOptions,
  ) {
    this.tickMs = tickMs;
    this.network = new Network(site);
    this.trackside = new Trackside(this.network, site.simulation, (rule) => rule !== without);
    this.interlocking = new Interlocking(this.trackside, new Times(site.simulation));
    this.aspects = new Aspects(this.trackside, this.interlocking);
    this.traffic = new Traffic(this.trackside, this.interlocking, this.aspects, site.simulation, trains);
    this.lineside = new Lineside(this.trackside, this.interlocking, this.aspects, (id) => {
      const link = site.links.find(({ stations }) => stations.some(({ interlocking }) => interlocking === id));
      const reaches = (side: SideId): boolean =>
        !LOST_CONTROLS.some((fault) => this.onSide(fault, link?.id ?? '', side));
      return reaches('A') || (link?.standby !== undefined && reaches('B'));
    });
    this.dataLinks = new DataLinks(this.trackside, this.interlocking);
    this.instructor = new Instructor(this, trains);
    const { trackside, interlocking, aspects, lineside } = this;
    const inputs = new ControlInputs(this);
    this.stations = new Stations(site.links, {
      trackside,
      interlocking,
      aspects,
      lineside,
      controls: this.controls,
      latches: this.latches,
      realMs,
      onSide: (...where) => this.onSide(...where),
      heard: (link) => this.dataLinks.heard(link, realMs()),
      control: (changes) => {
        for (const { bit, high } of changes) this.onControl?.(bit, high);
        inputs.take(changes, realMs());
        this.settle(0);
      },
    });
    this.lastRealMs = realMs();
    this.settle(0);
  }

  station(link: string, address: number, side: SideId = 'A'): StationSide | undefined {
    return this.stations.at(link, address, side);
  }

  /** Whether a fault of links is on this side of one. */
  onSide(fault: Fault, link: string, side: SideId): boolean {
    return this.trackside.has(fault, link) || this.trackside.has(fault, `${link}/${side}`);
  }

  /** Catches up with real time. */
  step(): void {
    const realMs = this.realMs();
    const elapsedMs = Math.min(MAX_STEP_MS, realMs - this.lastRealMs);
    this.lastRealMs = realMs;
    if (this.speed === 0) return this.settle(elapsedMs);
    for (
      this.owedMs += elapsedMs * this.speed;
      this.owedMs >= this.tickMs && this.speed > 0;
      this.owedMs -= this.tickMs
    ) {
      this.railwayMs += this.tickMs;
      this.instructor.step(this.tickMs / 1000);
      this.traffic.step(this.tickMs / 1000);
      this.dataLinks.step(this.tickMs, realMs);
      this.settle(this.tickMs);
    }
  }

  /** The routes that trains are waiting for. The simulator never sets one itself. */
  wantedRoutes(): string[] {
    return this.traffic.plans.flatMap((trainPlan) => trainPlan.wantedRoute()?.id ?? []);
  }

  status(): SimulatorStatus {
    return this.instructor.status();
  }

  /** Returns why the action was refused, if it was. */
  act(action: SimulatorAction): string | undefined {
    const refusal = this.instructor.act(action);
    this.settle(0);
    return refusal;
  }

  /** An empty railway with no fault and no route. With nobody `unattended`, drivers wait for authority however long. */
  restart(trains: boolean, seed: number, unattended: boolean): void {
    const { trackside, interlocking, traffic } = this;
    trackside.reset();
    interlocking.reset();
    this.latches.clear();
    for (const override of this.lineside.overrides.values()) override.reset();
    traffic.restart(trains, seed);
    traffic.world.unattended = unattended;
    [this.speed, this.owedMs, this.appearances] = [1, 0, []];
    this.settle(0);
    for (const { id } of this.network.all('points')) {
      if (!interlocking.blocked.has(id)) trackside.call(id, interlocking.points.keys.get(id) ?? 'normal');
    }
  }

  /** Has the equipment answer to where the trains are and what it has been told. */
  private settle(elapsedMs: number): void {
    this.trackside.step(this.traffic.underTrains(), elapsedMs, this.realMs());
    for (const trainPlan of this.traffic.plans) {
      const { id: train, description } = trainPlan;
      const berth = train > (this.appearances.at(-1)?.train ?? 0) && description && berthAhead(trainPlan, this.site);
      if (berth) this.appearances = [...this.appearances.slice(-KEPT_APPEARANCES), { train, description, berth }];
    }
    this.interlocking.step(this.railwayMs);
    this.lineside.step(this.realMs());
    this.aspects.step();
    this.stations.changed();
  }
}
