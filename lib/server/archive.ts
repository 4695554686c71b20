import type { History } from '../journal/history';
import type { Session } from '../wire/http';
import { serveLog, serveReplay } from './http/history-api';
import { listen, makeApp, refuseForeign } from './http/web';

/** Serves one file's replay and log on loopback, with no field, no accounts and no way to change anything. */
export async function startArchive({
  history,
  port,
  pagesFolder,
  warning,
  simulated,
}: {
  simulated: boolean;
  history: History;
  port: number;
  pagesFolder: string;
  warning?: string;
}): Promise<string> {
  const layout = await history.ask('layout').catch(async (error: unknown) => {
    await history.close();
    throw error;
  });
  const app = await makeApp(pagesFolder, { behindProxy: false });
  refuseForeign(app, { behindProxy: false });
  app.get('/api/v1/session', (): Session => ({
    site: layout.name,
    simulated,
    user: { name: 'investigator', role: 'viewer' },
    openAccounts: [],
    archive: { warning },
  }));
  app.get('/api/v1/site', () => layout);
  const parts = { history, timeZone: layout.timeZone };
  serveReplay(app, parts);
  serveLog(app, parts);
  return listen(app, '127.0.0.1', port);
}
