import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { must } from '../collections';
import { startServer } from '../server/server';
import { loadSite } from '../site/load';
import { systemClock } from '../time/clock';
import { roles } from '../wire/roles';
import { AutoSignaller } from './auto-signaller';
import { DEMO_SITE, PAGES } from './paths';
import { stopOnSignal } from './shutdown';
import { SimulatorChild } from './simulator-child';
import { Trainer } from './trainer';

export async function demo(
  folder: string | undefined,
  options: { port: number; data?: string; trains: boolean; viewerPort?: number },
): Promise<void> {
  const site = loadSite(folder ?? DEMO_SITE);
  const dataFolder = options.data ?? mkdtempSync(join(tmpdir(), 'signaldesk-demo-'));
  const child = new SimulatorChild();
  process.on('exit', () => {
    child.stop();
    if (!options.data) rmSync(dataFolder, { recursive: true, force: true });
  });
  const ports = await child.call('start', site, options.trains);
  const links = site.links.map((link) => {
    const [a, b] = ports.filter((port) => port.link === link.id);
    return { ...link, address: must(a, 'port').address, standby: b?.address };
  });

  const simulation = new Trainer(child, systemClock);
  const server = await startServer({
    site: { ...site, links },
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
  stopOnSignal(() => {
    simulation.stop();
    auto.stop();
    return server.stop();
  });
  await server.control.ready;
  console.log(
    `Signaldesk is running ${site.name} as a simulation at ${server.url}${server.viewerUrl ? `\nViewers can use ${server.viewerUrl}` : ''}`,
  );
}
