import '../features/server';
import { join } from 'node:path';
import { isLoopback } from '../field/transports/transport';
import { startServer } from '../server/server';
import type { Retention } from '../server/storage/housekeeping';
import { CACHE_FILE } from '../site/read/cache';
import { loadCachedSite } from '../site/read/folder';
import { buildId } from '../util/build-id';
import { InputError } from '../util/errors';
import { limitGarbage } from './heap';
import { printInBackground } from './output';
import { PAGES } from './paths';
import type { ClusterOptions } from './serve-cluster';
import { ssoOf, tlsOf } from './serve-security';
import type { SecurityOptions } from './serve-security';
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
    logJson?: boolean;
    alone?: boolean;
  } & Retention &
    ClusterOptions &
    SecurityOptions,
): Promise<void> {
  const { host, port, data, behindProxy = false, viewerPort, viewerHost = host, keepDays, warnFreeMb } = options;
  if (options.viewerHost !== undefined && viewerPort === undefined)
    throw new InputError('--viewer-host needs --viewer-port');
  const needing = (['name', 'url', 'viewer', 'rejoin'] as const).find((name) => options[name] !== undefined);
  if (needing && options.cluster === undefined) throw new InputError(`--${needing} needs --cluster`);
  const viewers = viewerPort === undefined ? undefined : { host: viewerHost, port: viewerPort };
  printInBackground();
  limitGarbage();
  const log = options.logJson
    ? (await import('pino')).pino({ formatters: { level: (level) => ({ level }) } }, process.stdout)
    : undefined;
  const warn = (text: string): void => (log ? log.warn(text) : console.error(text));
  const [tls, sso] = [await tlsOf(options, warn), ssoOf(options, process.env)];
  const { site, keep } = loadCachedSite(folder, { path: join(data, CACHE_FILE), build: buildId() }, warn);
  const exposed = [host, viewerHost].find((each) => !isLoopback(each));
  if (exposed !== undefined && !behindProxy && !tls) {
    throw new InputError(
      `Passwords and controls would cross the network unencrypted. To listen on ${exposed}, give --tls-cert and --tls-key, or put a TLS proxy in front and add --behind-proxy.`,
    );
  }
  const settings = {
    site,
    keepSite: keep,
    host,
    port,
    dataFolder: data,
    pagesFolder: PAGES,
    behindProxy,
    tls,
    sso,
    log,
    viewers,
    retention: { keepDays, warnFreeMb },
    alone: options.alone,
  };
  if (options.cluster !== undefined) {
    // A lone server loads none of this.
    const [{ clusterOf }, { runMember }] = await Promise.all([
      import('./serve-cluster'),
      import('../server/cluster/member'),
    ]);
    const life = new AbortController();
    const tell = (text: string): void => (log ? log.info(text) : console.log(text));
    const running = runMember(settings, await clusterOf(options, process.env, warn), life.signal, tell);
    stopOnSignal(() => (life.abort(), running));
    return running;
  }
  const server = await startServer(settings);
  stopOnSignal(() => server.stop());
  if (server.warning) warn(server.warning);
  if (server.accounts.empty)
    warn(`There are no accounts yet. Add one with: signaldesk user add NAME --role signaller --data ${data}`);
  await server.control.ready;
  const { url, viewerUrl } = server;
  const serving = `Signaldesk is serving ${site.name} at ${url}`;
  if (log) log.info({ url, viewerUrl }, serving);
  else console.log(viewerUrl ? `${serving}\nViewers can use ${viewerUrl}` : serving);
}
