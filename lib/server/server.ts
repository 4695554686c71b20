import { join } from 'node:path';
import type { FastifyInstance } from 'fastify';
import { InputError, messageOf } from '../errors';
import { loadDrivers } from '../field/drivers/load';
import { transportFor } from '../field/transports';
import { takeLock } from '../journal/database';
import { History } from '../journal/history';
import { JOURNAL_FILE } from '../journal/open';
import { JournalStore } from '../journal/store';
import { JournalThread } from '../journal/thread';
import type { Site } from '../site/model';
import { systemClock as clock } from '../time/clock';
import type { User } from '../wire/roles';
import type { SimulationPort } from '../wire/simulation';
import { Accounts, makeDataFolder } from './accounts';
import { serveApi } from './api';
import { Control } from './control';
import type { ControlOptions } from './control';
import { openFeeds } from './describer/feed';
import { logEvents } from './event-log';
import { keepHouse } from './housekeeping';
import type { Retention } from './housekeeping';
import { Live } from './live';
import { metricsFor } from './metrics';
import { buildOf } from './pages';
import type { SsoSettings } from './sso';
import { listen, makeApp } from './web';
import type { WebSettings } from './web';

export interface ServerOptions extends WebSettings {
  site: Site;
  host: string;
  port: number;
  dataFolder: string;
  pagesFolder: string;
  sso?: SsoSettings;
  /** A second listener, on which everyone is a viewer. */
  viewers?: { host: string; port: number };
  retention?: Retention;
  demo?: { accounts: readonly User[]; simulation: SimulationPort };
}

export interface RunningServer {
  url: string;
  viewerUrl?: string;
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
  const { site, host, port, dataFolder, demo } = options;
  const drivers = await loadDrivers(site);
  const feeds = await openFeeds(site, process.env, clock);
  makeDataFolder(dataFolder);
  const unlock = takeLock(join(dataFolder, 'server.lock'));
  if (!unlock) throw new InputError(`Another server is using the data folder ${dataFolder}`);
  const journalPath = join(dataFolder, JOURNAL_FILE);
  const restored = restore(journalPath, options);
  const accounts = new Accounts(dataFolder, demo?.accounts);
  const control = new Control({
    site,
    restored,
    disk: new JournalThread(journalPath),
    clock,
    openTransport: transportFor,
    drivers,
    feeds,
  });
  const live = new Live(control, clock, buildOf(options.pagesFolder));
  if (options.log) logEvents(control.recorder, options.log);

  const history = new History(journalPath);
  const parts = {
    control,
    live,
    accounts,
    clock,
    history,
    metrics: metricsFor(control, live),
    web: options,
    sso: options.sso,
    simulation: demo?.simulation,
  };
  const apps: FastifyInstance[] = [];
  const open = async (on: { host: string; port: number }, readOnly: boolean): Promise<string> => {
    const app = await makeApp(options.pagesFolder, options);
    apps.push(app);
    await serveApi(app, { ...parts, readOnly });
    return listen(app, on.host, on.port, readOnly ? '--viewer-port' : '--port');
  };
  const url = await open({ host, port }, false);
  const viewerUrl = options.viewers && (await open(options.viewers, true));
  control.start(demo?.accounts.find(({ role }) => role === 'signaller')?.name);
  const stopHousekeeping = keepHouse(control.recorder, dataFolder, options.retention ?? { warnFreeMb: 0 }, clock);

  return {
    url,
    viewerUrl,
    control,
    accounts,
    async stop() {
      stopHousekeeping();
      live.close();
      // Pulses are returned to rest without waiting for any download or export.
      await Promise.all([control.stop(), ...apps.map((app) => app.close())]);
      await history.close();
      accounts.close();
      unlock();
    },
  };
}
