import { join } from 'node:path';
import { loadDrivers } from '../field/drivers/load';
import { transportFor } from '../field/transports';
import { JOURNAL_FILE } from '../journal/open';
import { JournalThread } from '../journal/thread';
import { systemClock as clock } from '../util/time/clock';
import { ActiveServer } from './active-server';
import type { ServerOptions } from './active-server';
import type { Accounts } from './auth/accounts';
import { aloneAlarm, checkAlone, checkNoneActive } from './cluster/alone';
import type { Control } from './core/control';
import { isCopy } from './core/steady/journal-age';
import { openFeatures } from './feature';
import { Listener } from './http/listeners';
import { openDataFolder } from './storage/data-folder';

export interface RunningServer {
  url: string;
  viewerUrl?: string;
  control: Control;
  accounts: Accounts;
  /** For whoever started it `--alone`. */
  warning?: string;
  stop(): Promise<void>;
}

/** Starts a lone server. Nothing is said to the field until the data folder and the port are both ours. */
export async function startServer(options: ServerOptions): Promise<RunningServer> {
  const { site, dataFolder, pagesFolder, demo, viewers } = options;
  const drivers = await loadDrivers(site);
  const opened = await openFeatures(site, clock);
  checkAlone(options);
  const [data, { restored, alone }] = openDataFolder(dataFolder, site, demo?.accounts, (store) => {
    if (options.alone && !store.standing().alone) store.adoptHeld();
    const found = { ...store.restore(), copy: isCopy(join(dataFolder, JOURNAL_FILE)) };
    return { restored: found, alone: aloneAlarm(store, found.memory, options) };
  });
  if (alone)
    await checkNoneActive(restored.memory, options).catch(async (error: unknown) => {
      await data.close();
      throw error;
    });
  const disk = new JournalThread(data.journalPath);
  options.keepSite?.();
  const activeServer = new ActiveServer(options, data, {
    restored,
    disk,
    openTransport: transportFor,
    drivers,
    ...opened,
  });
  const [main, second] = [
    new Listener(options, pagesFolder),
    viewers && new Listener(viewers, pagesFolder, '--viewer-port'),
  ];
  await main.serve(options, async (app) => void (await activeServer.addRoutes(app, false)));
  await second?.serve(options, async (app) => void (await activeServer.addRoutes(app, true)));
  if (alone) await disk.thread.call('goAlone');
  activeServer.start();
  if (alone) activeServer.control.recorder.alarms.set('server:alone', true, alone);

  return {
    url: main.url,
    viewerUrl: second?.url,
    control: activeServer.control,
    accounts: data.accounts,
    warning: alone && `${alone.message}. ${alone.advice}`,
    async stop() {
      // Pulses are returned to rest without waiting for any download or export.
      await Promise.all([activeServer.stop(), main.close(), second?.close()]);
      await data.close();
    },
  };
}
