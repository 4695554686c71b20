import { InputError } from '../errors';
import { isLoopback } from '../field/transports/transport';
import { startServer } from '../server/server';
import { loadSite } from '../site/load';
import { PAGES } from './paths';
import { stopOnSignal } from './shutdown';

export async function serve(
  folder: string,
  options: { host: string; port: number; data: string; behindProxy?: boolean },
): Promise<void> {
  const { host, port, data, behindProxy = false } = options;
  const site = loadSite(folder);
  if (!isLoopback(host) && !behindProxy) {
    throw new InputError(
      `Passwords and controls would cross the network unencrypted. To listen on ${host}, put a TLS proxy in front and add --behind-proxy.`,
    );
  }
  const server = await startServer({ site, host, port, dataFolder: data, pagesFolder: PAGES, behindProxy });
  stopOnSignal(() => server.stop());
  if (server.accounts.empty)
    console.error(`There are no accounts yet. Add one with: signaldesk user add NAME --role signaller --data ${data}`);
  await server.control.ready;
  console.log(`Signaldesk is serving ${site.name} at ${server.url}`);
}
