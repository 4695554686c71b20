import { must } from '../collections';
import type { BitLevels } from '../field/link';
import type { SideId } from '../field/sides/side';
import { counterOf } from '../site/model';
import type { BitDef, LinkDef, Site } from '../site/model';
import { Network } from '../site/network';
import { faults } from '../wire/simulation';
import type { Fault, FaultTarget, SimulationAction, SimulationStatus } from '../wire/simulation';
import { Aspects } from './aspects';
import { ControlInputs } from './controls';
import type { Equipment } from './indications';
import { Interlocking } from './interlocking';
import { Lineside } from './lineside';
import { LinkImage } from './link-image';
import { SimulatedStation } from './station';
import type { StationSide } from './station';
import { Trackside } from './trackside';
import { Traffic } from './traffic';

/** After a stall, trains carry on from where they were instead of leaping ahead. */
const MAX_STEP_S = 0.25;

const targetNouns: Partial<Record<FaultTarget, string>> = {
  axleCounter: 'axle counter',
  link: 'link or side (like main/B)',
  indication: 'indication of equipment (like LX1.ok)',
};

/** A whole site's field equipment and trains, seen from outside as stations full of bits. */
export class Simulation implements Equipment {
  readonly network: Network;
  readonly trackside: Trackside;
  readonly interlocking: Interlocking;
  readonly aspects: Aspects;
  readonly traffic: Traffic;
  readonly lineside: Lineside;
  /** Hears every change of a control bit, as the interlocking behind a link's sides sees it. */
  onControl: ((bit: BitDef, high: boolean) => void) | undefined;
  private readonly inputs = new ControlInputs(this);
  private readonly stations = new Map<string, SimulatedStation>();
  /** What each side of each link indicates, until the next step. */
  private readonly images = new Map<string, Map<number, BitLevels>>();
  private lastMs: number;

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
    this.lineside = new Lineside(this.trackside, this.interlocking, this.aspects);
    for (const link of site.links) this.addStations(link);
    this.lastMs = nowMs();
    this.step();
  }

  station(link: string, address: number, side: SideId = 'A'): StationSide | undefined {
    return this.stations.get(`${link}/${address}`)?.sides[side];
  }

  /** Whether a fault of links is on this side of one. */
  onSide(fault: Fault, link: string, side: SideId): boolean {
    return this.trackside.has(fault, link) || this.trackside.has(fault, `${link}/${side}`);
  }

  step(): void {
    const nowMs = this.nowMs();
    this.traffic.step(Math.min(MAX_STEP_S, (nowMs - this.lastMs) / 1000));
    this.lastMs = nowMs;
    this.trackside.step(this.traffic.underTrains(), nowMs);
    this.interlocking.step(nowMs);
    this.lineside.step(nowMs);
    this.aspects.step();
    this.images.clear();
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
    const target = this.targetOf(kind, action.target);
    if (target === undefined) return `There is no ${targetNouns[kind] ?? kind} ${action.target}`;
    const track = this.network.findOf('axleCounter', target)?.track ?? '';
    let refusal: string | undefined;
    if (action.action === 'sweep-train') refusal = this.traffic.sweep(track);
    else if (action.action === 'technician-reset') refusal = this.trackside.counters.get(track)?.resetUnconditionally();
    else this.setFault(action.fault, target, track, action.action === 'fail');
    this.step();
    return refusal;
  }

  /** The target's proper name, if there is such a thing. */
  private targetOf(kind: FaultTarget, named: string): string | undefined {
    if (kind === 'link') {
      const known = this.site.links.flatMap(({ id, standby }) => [id, ...(standby ? [`${id}/A`, `${id}/B`] : [])]);
      return known.find((each) => each === named);
    }
    if (kind === 'indication') {
      const known = this.network
        .all('equipment')
        .flatMap(({ id, indications }) => indications.map((name) => `${id}.${name}`));
      return known.find((each) => each === named);
    }
    const counter = kind === 'axleCounter' ? this.network.findOf('track', named)?.axleCounter : undefined;
    return this.network.findOf(kind, counter ?? named)?.id;
  }

  private setFault(fault: Fault, target: string, track: string, on: boolean): void {
    if (fault === 'miscount') must(this.trackside.counters.get(track), track).count = on ? 'disturbed' : 'sound';
    else if (on) this.trackside.faults.set(`${fault} ${target}`, { fault, target });
    else this.trackside.faults.delete(`${fault} ${target}`);
  }

  private addStations(link: LinkDef): void {
    const masterBit = link.bits.find(({ uses }) => uses[0]?.function === 'goMaster');
    const image = new LinkImage(link, this, {
      unwell: (side) => this.onSide('unwell', link.id, side),
      master: (side) =>
        masterBit
          ? this.station(link.id, masterBit.station, side)?.latched.get(masterBit.bit) === !masterBit.invert
          : side === 'A',
    });
    for (const { address } of link.stations) {
      const controls = link.bits.filter(({ station, direction }) => station === address && direction === 'control');
      const station = new SimulatedStation(link, {
        nowMs: this.nowMs,
        frozen: (side) => this.onSide('frozen', link.id, side),
        indications: (side) => {
          const stations = this.images.get(`${link.id}/${side}`) ?? image.read(side, this.lastMs);
          this.images.set(`${link.id}/${side}`, stations);
          return must(stations.get(address), 'station');
        },
        control: (changed) => {
          const changes = controls.flatMap((bit) =>
            changed.has(bit.bit) ? { bit, high: changed.get(bit.bit) === true } : [],
          );
          for (const { bit, high } of changes) this.onControl?.(bit, high);
          this.step();
          this.inputs.take(changes, this.lastMs);
          this.step();
        },
      });
      this.stations.set(`${link.id}/${address}`, station);
    }
  }
}
