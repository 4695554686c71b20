import type { FastifyInstance } from 'fastify';
import type { Site } from '../model/site';
import { systemClock as clock } from '../util/time/clock';
import type { Cancel } from '../util/time/clock';
import type { Session } from '../wire/http';
import type { User } from '../wire/roles';
import type { SimulationPort } from '../wire/simulation';
import { serveViewing, serveWorking } from './http/api';
import { Control } from './core/control';
import type { ControlOptions } from './core/control';
import type { DataFolder } from './storage/data-folder';
import { logEvents } from './storage/event-log';
import { serveGate } from './http/gate';
import { houseOf, startHousekeeping } from './storage/housekeeping';
import type { Retention } from './storage/housekeeping';
import type { Address } from './http/listeners';
import { Live } from './http/live';
import { metricsFor } from './http/metrics';
import { buildOf } from './http/pages';
import type { Sessions } from './auth/sessions';
import type { SsoSettings } from './auth/sso';
import type { WebSettings } from './http/web';

const WARM_MS = 15_000;
const WARMED_OBJECTS = 2000;

export interface ServerOptions extends WebSettings, Address {
  site: Site;
  /** Caches the site in the data folder. It takes a while, so it is called before the field is served. */
  keepSite?: () => void;
  dataFolder: string;
  pagesFolder: string;
  sso?: SsoSettings;
  /** A second listener, on which everyone is a viewer. */
  viewers?: Address;
  retention?: Retention;
  /** It may be a cluster's data folder, to be run without the cluster. */
  alone?: boolean;
  demo?: { accounts: readonly User[]; simulation: SimulationPort };
}

export const aboutOf = ({ site, demo, sso, pagesFolder }: ServerOptions): Omit<Session, 'user' | 'openAccounts'> => ({
  site: site.name,
  simulated: demo !== undefined,
  sso: sso && true,
  build: buildOf(pagesFolder),
});

/** Runs the field links and commands while this server is active, which for a lone server is always. */
export class ActiveServer {
  readonly control: Control;
  private readonly about: ReturnType<typeof aboutOf>;
  private readonly live: Live;
  private stopHousekeeping: Cancel | undefined;
  private cancelWarming: Cancel | undefined;
  /** A takeover has better uses for its first moments, and a new journal has nothing to replay. */
  private readonly warmMs: number;

  constructor(
    private readonly options: ServerOptions,
    private readonly data: DataFolder,
    parts: Omit<ControlOptions, 'site' | 'clock'>,
  ) {
    this.about = aboutOf(options);
    this.warmMs = parts.replicator || parts.restored.seq === 0 ? WARM_MS : 0;
    this.control = new Control({ ...parts, site: options.site, clock });
    this.live = new Live(this.control, clock, this.about.build ?? '');
    if (options.log) logEvents(this.control.recorder, options.log);
  }

  async addRoutes(app: FastifyInstance, readOnly: boolean, cluster?: () => Session['cluster']): Promise<Sessions> {
    const { control, live, options, data } = this;
    const { journal } = control.recorder;
    const sessions = await serveGate(app, {
      accounts: data.accounts,
      clock,
      web: options,
      readOnly,
      metrics: readOnly ? undefined : metricsFor(control, live),
      isReady: () => control.isReady,
      about: () => ({ ...this.about, cluster: cluster?.() }),
    });
    const now = { nowMs: () => clock.wallMs(), stored: () => journal.stored() };
    const parts = { sessions, live, past: { history: data.history, timeZone: options.site.timeZone, live: now } };
    serveViewing(app, parts, control, journal.disk, options.sso);
    await serveWorking(app, parts, control, options.demo?.simulation);
    return sessions;
  }

  /** In a cluster, `server` is this one's name. */
  start(server?: string): void {
    const { control, options, data } = this;
    control.start(options.demo?.accounts.find(({ role }) => role === 'signaller')?.name, server);
    this.stopHousekeeping = startHousekeeping(
      houseOf(control.recorder),
      data.folder,
      options.retention ?? { warnFreeMb: 0 },
      clock,
    );
    // The reader's thread must read the site for itself, which the first seek should not wait for. A large site's second copy can wait.
    if (options.site.objects.length <= WARMED_OBJECTS)
      this.cancelWarming = clock.after(
        this.warmMs,
        () => void data.history.ask('warm', options.site.revision).catch(() => undefined),
      );
  }

  stop(): Promise<void> {
    this.stopHousekeeping?.();
    this.cancelWarming?.();
    this.live.close();
    return this.control.stop();
  }
}
