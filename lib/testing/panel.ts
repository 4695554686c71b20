import { Simulation } from '../simulator/simulation';

/** Works a simulation by its bits' names, on a clock of its own, with no server. */
export function panelFor(site, { trains = false } = {}) {
  let nowMs = 0;
  const simulation = new Simulation(site, () => nowMs, { trains });
  const bits = new Map(site.links.flatMap((link) => link.bits).map((bit) => [bit.name, bit]));
  const bytes = new Map();
  const panel = {
    simulation,
    put(levels) {
      const touched = new Map();
      for (const [name, level] of Object.entries(levels)) {
        const { link, station, bit } = bits.get(name);
        const key = `${link} ${station} ${bit >> 3}`;
        bytes.set(key, ((bytes.get(key) ?? 0) & ~(1 << (bit & 7))) | (level << (bit & 7)));
        touched.set(key, () => simulation.station(link, station).control([[bit >> 3, bytes.get(key)]]));
      }
      for (const send of touched.values()) send();
    },
    pulse(name) {
      panel.put({ [name]: 1 });
      panel.put({ [name]: 0 });
    },
    bit(name) {
      const { link, station, bit } = bits.get(name);
      return (simulation.station(link, station).indications()[bit >> 3] >> (bit & 7)) & 1;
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
