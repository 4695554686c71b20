import { loadDrivers } from '../../lib/field/drivers/load';
import { transportFor } from '../../lib/field/transports';
import { JournalStore } from '../../lib/journal/store';
import { Control } from '../../lib/server/core/control';
import { startSimulator } from '../../lib/simulator/simulator';
import { signaller } from '../../lib/testing/rig';
import { until } from '../../lib/testing/until';
import { systemClock as clock } from '../../lib/util/time/clock';

/** The server's core in this process and in real time, on the real sockets or serial ports that the site names. */
export async function controlFor(site, cleanUp) {
  const store = new JournalStore(':memory:');
  const disk = { write: async (write) => store.write(write), recent: async () => [], close: async () => undefined };
  const control = new Control({
    site,
    restored: store.restore(),
    disk,
    clock,
    openTransport: transportFor,
    drivers: await loadDrivers(site),
  });
  cleanUp(() => control.stop());
  control.start();
  let ids = 0;
  return {
    control,
    view: (id) => control.railway.view(id),
    lost: () => control.railway.objects().flatMap(({ id, integrity }) => (integrity === 'lost' ? id : [])),
    alarms: () => control.railway.alarms().flatMap(({ message, active }) => (active ? message : [])),
    async give(name, target) {
      let last;
      control.dispatcher.submit(
        { id: ids++, name, target, user: signaller, from: 'test', late: false },
        (outcome) => (last = outcome),
      );
      await until(name, () => last && last.status !== 'sent');
      return `${last.status}: ${last.reason}`;
    },
  };
}

/** The simulator on free loopback ports, or on `cable`, and the site as a server must see it to reach that. */
export async function simulatorFor(site, cleanUp, cable) {
  const serial = (path) => ({ type: 'serial', path, baud: 19_200, parity: 'none', stopBits: 1 });
  const addressOf = (_, side) =>
    cable && side === 'A' ? serial(cable.far) : { type: 'tcp', host: '127.0.0.1', port: 0 };
  const simulator = await startSimulator(site, { trains: false, addressOf });
  cleanUp(() => simulator.stop());
  const links = site.links.map((link) => {
    const [a, b] = simulator.ports.filter((port) => port.link === link.id);
    return { ...link, address: cable ? serial(cable.near) : a.address, standby: b?.address };
  });
  return {
    simulator,
    site: { ...site, links },
    fail: (fault, target) => simulator.act({ action: 'fail', fault, target }),
    restore: (fault, target) => simulator.act({ action: 'restore', fault, target }),
  };
}
