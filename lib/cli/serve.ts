import { InputError } from '../errors';
import { isLoopback } from '../field/transports/transport';
import type { Retention } from '../server/housekeeping';
import { startServer } from '../server/server';
import { loadSite } from '../site/load';
import { PAGES } from './paths';
import { stopOnSignal } from './shutdown';

export async function serve(
  folder: string,
  options: {
    host: string;
    port: number;
    data: string;
    behindProxy?: boolean;
    viewerPort?: number;
    viewerHost?: string;
  } & Retention,
): Promise<void> {
  const { host, port, data, behindProxy = false, viewerPort, viewerHost = host, keepDays, warnFreeMb } = options;
  if (options.viewerHost !== undefined && viewerPort === undefined)
    throw new InputError('--viewer-host needs --viewer-port');
  const viewers = viewerPort === undefined ? undefined : { host: viewerHost, port: viewerPort };
  const site = loadSite(folder);
  const exposed = [host, viewerHost].find((each) => !isLoopback(each));
  if (exposed !== undefined && !behindProxy) {
    throw new InputError(
      `Passwords and controls would cross the network unencrypted. To listen on ${exposed}, put a TLS proxy in front and add --behind-proxy.`,
    );
  }
  const server = await startServer({
    site,
    host,
    port,
    dataFolder: data,
    pagesFolder: PAGES,
    behindProxy,
    viewers,
    retention: { keepDays, warnFreeMb },
  });
  stopOnSignal(() => server.stop());
  if (server.accounts.empty)
    console.error(`There are no accounts yet. Add one with: signaldesk user add NAME --role signaller --data ${data}`);
  await server.control.ready;
  console.log(
    `Signaldesk is serving ${site.name} at ${server.url}${server.viewerUrl ? `\nViewers can use ${server.viewerUrl}` : ''}`,
  );
}
