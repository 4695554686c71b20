import { Simulation } from '../simulator/simulation';

/** Works a simulation by its bits' names, on a clock of its own, with no server. */
export function panelFor(site, { trains = false } = {}) {
  let nowMs = 0;
  const simulation = new Simulation(site, () => nowMs, { trains });
  const bits = new Map(site.links.flatMap((link) => link.bits).map((bit) => [bit.name, bit]));
  const panel = {
    simulation,
    put(levels) {
      const stations = new Map();
      for (const [name, level] of Object.entries(levels)) {
        const { link, station, bit } = bits.get(name);
        const port = simulation.station(link, station);
        stations.set(port, (stations.get(port) ?? new Map()).set(bit, Boolean(level)));
      }
      for (const [port, own] of stations) port.control(own);
    },
    pulse(name) {
      panel.put({ [name]: 1 });
      panel.put({ [name]: 0 });
    },
    bit(name) {
      const { link, station, bit } = bits.get(name);
      return Number(simulation.station(link, station).indications().get(bit));
    },
    run(seconds, each = () => undefined) {
      for (let left = seconds * 4; left > 0; left--) {
        nowMs += 250;
        simulation.step();
        each();
      }
    },
    occupy(track, on = true) {
      simulation.act({ action: on ? 'fail' : 'restore', fault: 'occupied', target: track });
      panel.run(1);
    },
  };
  return panel;
}
