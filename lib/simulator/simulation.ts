import { groupBy, must } from '../collections';
import type { Pair } from '../field/genisys/frame';
import type { SlaveStation } from '../field/genisys/slave';
import { byteOf, maskOf } from '../field/link';
import { counterOf } from '../site/model';
import type { BitDef, ObjectDef, Site } from '../site/model';
import { Network } from '../site/network';
import { faults } from '../wire/simulation';
import type { Fault, SimulationAction, SimulationStatus } from '../wire/simulation';
import { Aspects } from './aspects';
import { indicationsOf } from './indications';
import type { Equipment } from './indications';
import { Interlocking } from './interlocking';
import { Trackside } from './trackside';
import { Traffic } from './traffic';

/** After a stall, trains carry on from where they were instead of leaping ahead. */
const MAX_STEP_S = 0.25;

/** A whole site's field equipment and trains, seen from outside as stations full of bits. */
export class Simulation implements Equipment {
  readonly network: Network;
  readonly trackside: Trackside;
  readonly interlocking: Interlocking;
  readonly aspects: Aspects;
  readonly traffic: Traffic;
  private readonly stations = new Map<string, SlaveStation>();
  /** Each control function's level, by `object function`. */
  private readonly levels = new Map<string, boolean>();
  private lastMs: number;
  private indicated = new Map<string, Record<string, boolean>>();

  constructor(
    readonly site: Site,
    private readonly nowMs: () => number,
    options: { trains: boolean },
  ) {
    this.network = new Network(site);
    this.trackside = new Trackside(this.network, site.simulation.pointsTravelS * 1000);
    this.interlocking = new Interlocking(this.trackside, site.simulation);
    this.aspects = new Aspects(this.trackside, this.interlocking);
    this.traffic = new Traffic(this.trackside, this.interlocking, this.aspects, site.simulation, options.trains);
    for (const { id, stations, bits } of site.links) {
      for (const { address } of stations) {
        const own = groupBy(
          bits.filter(({ station }) => station === address),
          ({ direction }) => direction,
        );
        this.stations.set(`${id}/${address}`, {
          mode: 0,
          indications: () => this.image(own.get('indication') ?? []),
          control: (pairs) => this.control(own.get('control') ?? [], pairs),
        });
      }
    }
    this.lastMs = nowMs();
    this.step();
  }

  station(link: string, address: number): SlaveStation | undefined {
    return this.stations.get(`${link}/${address}`);
  }

  step(): void {
    const nowMs = this.nowMs();
    this.traffic.step(Math.min(MAX_STEP_S, (nowMs - this.lastMs) / 1000));
    this.lastMs = nowMs;
    this.trackside.step(this.traffic.underTrains(), nowMs);
    this.interlocking.step(nowMs);
    this.aspects.step();
    this.indicated = new Map();
  }

  /** The routes that trains are waiting for. The simulator never sets one itself. */
  wantedRoutes(): string[] {
    return this.traffic.workings.flatMap((working) => working.wantedRoute()?.id ?? []);
  }

  status(): Omit<SimulationStatus, 'autoSignaller'> {
    const miscounts = [...this.trackside.counters].filter(([, { count }]) => count !== 'sound');
    return {
      faults: [
        ...this.trackside.faults.values(),
        ...miscounts.map(([track]) => ({ fault: 'miscount' as const, target: counterOf(track) })),
      ],
      trains: this.traffic.workings.length,
    };
  }

  /** Returns why the action was refused, if it was. */
  act(action: Exclude<SimulationAction, { action: 'auto-signaller' }>): string | undefined {
    const kind = 'fault' in action ? faults[action.fault].on : 'axleCounter';
    const named =
      kind === 'axleCounter'
        ? (this.network.findOf('track', action.target)?.axleCounter ?? action.target)
        : action.target;
    const def = kind === 'link' ? this.site.links.find(({ id }) => id === named) : this.network.findOf(kind, named);
    if (!def) return `There is no ${kind === 'axleCounter' ? 'axle counter' : kind} ${action.target}`;
    const track = 'track' in def ? def.track : '';
    let refusal: string | undefined;
    if (action.action === 'sweep-train') refusal = this.traffic.sweep(track);
    else if (action.action === 'technician-reset') refusal = this.trackside.counters.get(track)?.resetUnconditionally();
    else this.setFault(action.fault, def.id, track, action.action === 'fail');
    this.step();
    return refusal;
  }

  private setFault(fault: Fault, target: string, track: string, on: boolean): void {
    if (fault === 'miscount') must(this.trackside.counters.get(track), track).count = on ? 'disturbed' : 'sound';
    else if (on) this.trackside.faults.set(`${fault} ${target}`, { fault, target });
    else this.trackside.faults.delete(`${fault} ${target}`);
  }

  private image(bits: readonly BitDef[]): number[] {
    const bytes = new Array<number>(Math.max(0, ...bits.map(({ bit }) => byteOf(bit))) + 1).fill(0);
    // A location that has failed reads as all zeros, as a dead input card does.
    const dead = new Set(
      this.network.all('health').flatMap(({ id, covers }) => (this.trackside.has('failed', id) ? covers : [])),
    );
    for (const {
      bit,
      invert,
      uses: [use],
    } of bits) {
      if (!use || dead.has(use.object)) continue;
      const levels =
        this.indicated.get(use.object) ??
        indicationsOf(must(this.network.find(use.object), use.object), this, this.lastMs);
      this.indicated.set(use.object, levels);
      if ((levels[use.function] === true) !== invert) bytes[byteOf(bit)] = (bytes[byteOf(bit)] ?? 0) | maskOf(bit);
    }
    return bytes;
  }

  private control(bits: readonly BitDef[], pairs: readonly Pair[]): void {
    this.step();
    const values = new Map(pairs);
    const risen = new Set<string>();
    const touched = new Set<string>();
    for (const { bit, invert, uses } of bits) {
      const value = values.get(byteOf(bit));
      for (const use of value === undefined ? [] : uses) {
        const key = `${use.object} ${use.function}`;
        const level = (((value ?? 0) & maskOf(bit)) !== 0) !== invert;
        if (level && !this.levels.get(key)) risen.add(key);
        if (level !== this.levels.get(key)) touched.add(use.object);
        this.levels.set(key, level);
      }
    }
    for (const id of touched) this.obey(must(this.network.find(id), id), (name) => risen.has(`${id} ${name}`));
    this.step();
  }

  private obey(def: ObjectDef, rose: (name: string) => boolean): void {
    const { interlocking } = this;
    const level = (name: string): boolean => this.levels.get(`${def.id} ${name}`) === true;
    if (level('block')) interlocking.blocked.add(def.id);
    else interlocking.blocked.delete(def.id);
    if (def.kind === 'route' && rose('cancel')) interlocking.cancel(def, this.lastMs);
    else if (def.kind === 'route' && rose('request')) interlocking.request(def);
    if (def.kind === 'axleCounter') this.trackside.counters.get(def.track)?.control(level, this.lastMs);
    if (def.kind === 'points') {
      const [position, other] = (['normal', 'centre', 'reverse'] as const).filter(level);
      if (position && !other) interlocking.key(def.id, position === 'centre' ? undefined : position);
    }
  }
}
