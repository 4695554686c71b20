import '../features/server';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { AutoSignaller } from '../demo/auto-signaller';
import { SimulatorChild } from '../demo/simulator-child';
import { Trainer } from '../demo/trainer';
import { listen } from '../field/transports/listener';
import type { TcpAddress } from '../model/link-settings';
import { startServer } from '../server/server';
import { loadSite } from '../site/read/folder';
import { must } from '../util/collections';
import { InputError } from '../util/errors';
import { every, systemClock } from '../util/time/clock';
import { roles } from '../wire/roles';
import { printInBackground } from './output';
import { DEMO_SITE, PAGES } from './paths';
import { stopOnSignal } from './shutdown';

const DESCRIBE_MS = 100;

async function freeAddress(): Promise<TcpAddress> {
  const { address, close } = await listen({ type: 'tcp', host: '127.0.0.1', port: 0 }, systemClock, () => undefined);
  await close();
  return address as TcpAddress;
}

export async function demo(
  folder: string | undefined,
  options: { port: number; data?: string; trains: boolean; viewerPort?: number },
): Promise<void> {
  printInBackground();
  const site = loadSite(folder ?? DEMO_SITE, console.error);
  const live = site.describer.feeds.find(({ source }) => 'broker' in source);
  if (live)
    throw new InputError(`Feed ${live.id} is a real railway's, and no simulation. Watch it with "signaldesk serve".`);
  const dataFolder = options.data ?? mkdtempSync(join(tmpdir(), 'signaldesk-demo-'));
  const child = new SimulatorChild();
  process.on('exit', () => {
    child.stop();
    if (!options.data) rmSync(dataFolder, { recursive: true, force: true });
  });
  // Whatever the site says, every neighbour is the simulator's.
  const neighbours = await Promise.all(
    site.describer.neighbours.map(async (def) => ({ ...def, address: await freeAddress() })),
  );
  const ports = await child.call(
    'start',
    site,
    options.trains,
    new Map(neighbours.map(({ id, address }) => [id, { ...address, accepts: true }])),
  );
  const links = site.links.map((link) => {
    const [a, b] = ports.filter((port) => port.link === link.id);
    return { ...link, address: must(a, 'port').address, standby: b?.address };
  });

  const simulation = new Trainer(child, systemClock);
  const server = await startServer({
    site: { ...site, links, describer: { ...site.describer, neighbours } },
    host: '127.0.0.1',
    port: options.port,
    dataFolder,
    pagesFolder: PAGES,
    behindProxy: false,
    viewers: options.viewerPort === undefined ? undefined : { host: '127.0.0.1', port: options.viewerPort },
    demo: { accounts: roles.map((role) => ({ name: role, role })), simulation },
  });
  const auto = new AutoSignaller(server.control, () => child.call('wantedRoutes'), systemClock);
  simulation.start(server.control.recorder, auto);
  const stopDescribing = every(
    systemClock,
    DESCRIBE_MS,
    () =>
      void child.call('appearances').then(
        (seen) => server.control.eachFeature((feature) => feature.trainsAppeared?.(seen)),
        () => undefined,
      ),
  );
  stopOnSignal(() => {
    stopDescribing();
    simulation.stop();
    auto.stop();
    return server.stop();
  });
  await server.control.ready;
  console.log(
    `Signaldesk is running ${site.name} as a simulation at ${server.url}${server.viewerUrl ? `\nViewers can use ${server.viewerUrl}` : ''}`,
  );
}
