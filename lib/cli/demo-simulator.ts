/** The demo's simulator process. The server reaches it through its field links alone; this channel is for faults and traffic. */
import type { Address } from '../model/link-settings';
import type { Site } from '../model/site';
import type { Port } from '../simulator/field/ports';
import type { Simulation } from '../simulator/simulation';
import { startSimulator } from '../simulator/simulator';
import { must } from '../util/collections';
import { InputError } from '../util/errors';

export interface Calls {
  start(
    site: Site,
    trains: boolean,
    neighbours: Map<string, Address>,
  ): Promise<Pick<Port, 'link' | 'side' | 'address'>[]>;
  status: Simulation['status'];
  act: Simulation['act'];
  wantedRoutes: Simulation['wantedRoutes'];
  appearances(): { day: number; trains: Simulation['appearances'] };
}

export interface Call {
  id: number;
  name: keyof Calls;
  args: unknown[];
}

let running: Awaited<ReturnType<typeof startSimulator>> | undefined;
const simulator = (): NonNullable<typeof running> => must(running, 'simulator');

const calls: Calls = {
  async start(site, trains, neighbours) {
    // Wherever the site's links point, a demo must never reach real equipment, nor collide with another demo.
    running = await startSimulator(site, {
      trains,
      neighbours,
      addressOf: () => ({ type: 'tcp', host: '127.0.0.1', port: 0 }),
    });
    return running.ports.map(({ link, side, address }) => ({ link, side, address }));
  },
  status: () => simulator().simulation.status(),
  act: (action) => simulator().act(action),
  appearances: () => ({ day: simulator().simulation.traffic.day, trains: simulator().simulation.appearances }),
  wantedRoutes: () => simulator().simulation.wantedRoutes(),
};

process.on('message', ({ id, name, args }: Call) => {
  const result = (calls[name] as (...values: unknown[]) => unknown)(...args);
  void Promise.resolve(result).then(
    (value) => process.connected && process.send?.({ id, value }),
    (error: unknown) => {
      if (!(error instanceof InputError)) throw error;
      process.send?.({ id, refusal: error.message });
    },
  );
});
// Ctrl-C reaches both processes. This one outlives the server, so that pulses can be returned to rest.
process.on('SIGINT', () => undefined);
process.on('disconnect', () => process.exit(0));
