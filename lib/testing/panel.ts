import { Simulation } from '../simulator/simulation';

/** Works a simulation by its bits' names, on a clock of its own, with no server. */
export function panelFor(site, { trains = false, without } = {}) {
  let nowMs = 0;
  const simulation = new Simulation(site, () => nowMs, { trains, tickMs: 250, without });
  const bits = new Map(site.links.flatMap((link) => link.bits).map((bit) => [bit.name, bit]));
  const controls = new Map(
    [...bits.values()]
      .filter(({ direction, copyOf }) => direction === 'control' && copyOf === undefined)
      .flatMap((bit) => bit.uses.map((use) => [`${use.object} ${use.function}`, bit])),
  );
  const panel = {
    simulation,
    /** Whether the interlockings hear from a control system. */
    polling: true,
    has: (id, name) => controls.has(`${id} ${name}`),
    /** Sets an object's controls by their functions. Returns whether it has any of them. */
    control(id, levels) {
      const own = Object.entries(levels)
        .filter(([name]) => panel.has(id, name))
        .map(([name, level]) => [controls.get(`${id} ${name}`), level]);
      panel.put(Object.fromEntries(own.map(([{ name, invert }, level]) => [name, Boolean(level) !== invert])));
      return own.length > 0;
    },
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
        for (const { id, stations } of panel.polling ? site.links : [])
          simulation.station(id, stations[0].address).control(new Map());
        simulation.step();
        each();
      }
    },
    press(id, name) {
      if (!panel.control(id, { [name]: 1 })) throw new Error(`${id} has no control ${name}`);
      panel.control(id, { [name]: 0 });
    },
    /** Runs with every route that a train wants being asked for. */
    work(seconds, each = () => undefined) {
      for (let left = seconds; left > 0; left--) {
        for (const id of simulation.wantedRoutes()) panel.press(id, 'request');
        panel.run(1, each);
      }
    },
    occupy(track, on = true) {
      simulation.act({ action: on ? 'fail' : 'restore', fault: 'occupied', target: track });
      panel.run(1);
    },
  };
  return panel;
}
