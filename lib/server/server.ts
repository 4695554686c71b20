import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import Fastify from 'fastify';
import { InputError, messageOf } from '../errors';
import { loadDrivers } from '../field/drivers/load';
import { transportFor } from '../field/transports';
import { describeAddress } from '../field/transports/transport';
import { takeLock } from '../journal/database';
import { JournalStore } from '../journal/store';
import { JournalThread } from '../journal/thread';
import type { Site } from '../site/model';
import { systemClock as clock } from '../time/clock';
import type { User } from '../wire/roles';
import type { SimulationPort } from '../wire/simulation';
import { Accounts, makeDataFolder } from './accounts';
import { MAX_MESSAGE_BYTES, serveApi } from './api';
import { Control } from './control';
import type { ControlOptions } from './control';
import { Live } from './live';
import { servePages } from './pages';

export interface ServerOptions {
  site: Site;
  host: string;
  port: number;
  dataFolder: string;
  pagesFolder: string;
  behindProxy: boolean;
  demo?: { accounts: readonly User[]; simulation: SimulationPort };
}

export interface RunningServer {
  url: string;
  control: Control;
  accounts: Accounts;
  stop(): Promise<void>;
}

function restore(path: string, { site, demo }: ServerOptions): ControlOptions['restored'] {
  const store = new JournalStore(path);
  try {
    const restored = store.restore();
    store.begin(site, demo ? 'demo' : 'serve');
    return restored;
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`Cannot read ${path}: ${messageOf(error)}`);
  } finally {
    store.close();
  }
}

/** Starts the server. Nothing is said to the field until the data folder and the port are both ours. */
export async function startServer(options: ServerOptions): Promise<RunningServer> {
  const { site, host, port, dataFolder, behindProxy, demo } = options;
  const drivers = await loadDrivers(site);
  makeDataFolder(dataFolder);
  const unlock = takeLock(join(dataFolder, 'server.lock'));
  if (!unlock) throw new InputError(`Another server is using the data folder ${dataFolder}`);
  const journalPath = join(dataFolder, 'journal.sqlite');
  const restored = restore(journalPath, options);
  const accounts = new Accounts(dataFolder, demo?.accounts);
  const control = new Control({
    site,
    restored,
    disk: new JournalThread(journalPath),
    clock,
    openTransport: transportFor,
    drivers,
  });
  const live = new Live(control, clock);

  const app = Fastify({
    logger: { level: 'warn', stream: process.stderr },
    bodyLimit: MAX_MESSAGE_BYTES,
    trustProxy: behindProxy,
    forceCloseConnections: true,
    routerOptions: { maxParamLength: 300 },
  });
  await servePages(app, options.pagesFolder);
  await serveApi(app, { control, live, accounts, clock, behindProxy, simulation: demo?.simulation });
  try {
    await app.listen({ host, port });
  } catch (error) {
    const inUse = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    throw new InputError(
      inUse ? `Port ${port} is in use; choose another with --port` : `Cannot listen: ${messageOf(error)}`,
    );
  }
  control.start();

  return {
    url: `http://${describeAddress({ type: 'tcp', host, port: (app.server.address() as AddressInfo).port })}`,
    control,
    accounts,
    async stop() {
      live.close();
      await app.close();
      await control.stop();
      accounts.close();
      unlock();
    },
  };
}
