import { loadDrivers } from '../field/drivers/load';
import type { SideId } from '../field/sides/side';
import { transportFor } from '../field/transports';
import type { Address } from '../model/link-settings';
import type { LinkDef } from '../model/links';
import type { Site } from '../model/site';
import { every, systemClock as clock } from '../util/time/clock';
import { SimulatedNeighbour } from './field/neighbour';
import { openPort } from './field/ports';
import type { Port } from './field/ports';
import { WriterRecord } from './field/writers';
import type { WriterLine } from './field/writers';
import { Simulation } from './simulation';

const STEP_MS = 50;

export interface RunningSimulator {
  simulation: Simulation;
  ports: Port[];
  act: Simulation['act'];
  stop(): Promise<void>;
}

/** Runs a site's simulation in real time, with each link at the address that `addressOf` gives it. It also plays the `neighbours` that are given an address. */
export async function startSimulator(
  site: Site,
  options: {
    trains: boolean;
    addressOf(link: LinkDef, side: SideId, address: Address): Address;
    neighbours?: ReadonlyMap<string, Address>;
    record?: (line: WriterLine) => void;
  },
): Promise<RunningSimulator> {
  const simulation = new Simulation(site, () => clock.monotonicMs(), options);
  const record = options.record && new WriterRecord(options.record, clock);
  if (record) simulation.onControl = (bit, high) => record.controlled(bit, high);
  const ports: Port[] = [];
  const drivers = await loadDrivers(site);
  for (const link of site.links) {
    for (const [side, given] of [
      ['A', link.address],
      ['B', link.standby],
    ] as const) {
      if (given)
        ports.push(
          await openPort(
            simulation,
            link,
            { side, address: options.addressOf(link, side, given) },
            drivers,
            clock,
            record,
          ),
        );
    }
  }
  const neighbours = site.describer.neighbours.flatMap((def) => {
    const address = options.neighbours?.get(def.id);
    return address ? new SimulatedNeighbour(def, simulation, transportFor(address, clock), clock) : [];
  });
  const cancel = every(clock, STEP_MS, () => {
    simulation.step();
    for (const neighbour of neighbours) neighbour.step();
    // An exercise may have cut a link.
    for (const port of ports) port.applyFaults();
  });
  return {
    simulation,
    ports,
    act(action) {
      const refusal = simulation.act(action);
      for (const port of ports) port.applyFaults();
      return refusal;
    },
    async stop() {
      cancel();
      await Promise.all([...ports.map((port) => port.close()), ...neighbours.map((neighbour) => neighbour.stop())]);
    },
  };
}
