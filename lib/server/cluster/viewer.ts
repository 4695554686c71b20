/** A server that follows the stream for read-only clients. It opens no link, and publishes nothing but its hello. */
import type { FastifyInstance } from 'fastify';
import { JournalThread } from '../../journal/thread';
import { describeEvent } from '../../railway/describe-event';
import type { Event } from '../../railway/events';
import { every, systemClock as clock } from '../../time/clock';
import { serveViewing } from '../api';
import { serveGate } from '../gate';
import { Live } from '../live';
import { processMetrics } from '../metrics';
import { aboutOf } from '../working';
import { Following } from './following';
import { Mirror } from './mirror';
import { reachesMore } from './nats';
import type { Connected, Seat } from './seat';

/** As long as a browser waits for a silent server. */
const FRESH_MS = 2000;
/** Longer than the active server takes to move to another NATS node, so that the reason does not flap. */
const UNHEARD_MS = 5000;
const JUDGE_MS = 50;

export class Viewer {
  private readonly disk: JournalThread;
  private readonly mirror: Mirror;
  private readonly live: Live;
  private readonly about: ReturnType<typeof aboutOf>;
  /** Catching up at the start is no news. */
  private quietUntilMs = 0;
  private told: string | undefined = '';
  private following: Following | undefined;

  constructor(private readonly seat: Seat) {
    const { options, data } = seat;
    const record = (event: Event): void =>
      void (event.type === 'declined' || seat.say(describeEvent(event, () => undefined)));
    this.about = aboutOf(options);
    this.disk = new JournalThread(data.journalPath);
    this.mirror = new Mirror(options.site, this.disk, clock, record);
    this.live = new Live({ railway: this.mirror.railway, recorder: this.mirror }, clock, this.about.build ?? '');
  }

  async addRoutes(app: FastifyInstance): Promise<void> {
    const { seat, mirror, live, disk } = this;
    const { options, data } = seat;
    const isReady = (): boolean => mirror.railway.behind === undefined;
    // After a freeze, a request can come before the timer does.
    app.addHook('onRequest', (_request, _reply, done) => (this.judge(), done()));
    const sessions = await serveGate(app, {
      accounts: data.accounts,
      clock,
      web: options,
      readOnly: true,
      metrics: processMetrics({
        viewer_current: { help: 'Whether this viewer server is up to date', value: () => Number(isReady()) },
      }),
      isReady,
      about: () => ({ ...this.about, cluster: { name: seat.own.name, url: seat.own.url, role: 'viewer', peers: [] } }),
    });
    const now = { nowMs: () => clock.wallMs(), stored: () => Promise.resolve(isReady()) };
    const past = { history: data.history, timeZone: options.site.timeZone, live: now };
    serveViewing(app, { sessions, live, past }, { railway: mirror.railway, recorder: mirror }, disk, options.sso);
    app.get('/api/v1/describer/counts', () => ({}));
  }

  /** Resolves when the server is stopped. */
  async follow(connected: Connected): Promise<void> {
    const { seat, mirror, live, disk } = this;
    if (await reachesMore(connected.nats))
      seat.say(
        'warning: these NATS credentials may be able to write to the journal. Give a viewer server the viewer user.',
      );
    await mirror.take(undefined);
    this.quietUntilMs = clock.monotonicMs() + FRESH_MS;
    const following = new Following(seat, connected, { role: 'viewer' }, disk, await disk.thread.call('standing'), {
      accounts(copy) {
        const ended = seat.data.accounts.copies.take(copy, true);
        live.signOut(({ user }) => ended.includes(user.name));
      },
      followed: (stretches) => mirror.take(stretches),
    });
    this.following = following;
    const cancel = every(clock, JUDGE_MS, () => this.judge());
    const stopped = new Promise((resolve) =>
      seat.life.aborted ? resolve(undefined) : seat.life.addEventListener('abort', resolve),
    );
    try {
      await Promise.race([following.running, stopped]);
    } finally {
      cancel();
      await following.stop();
    }
  }

  async close(): Promise<void> {
    this.live.close();
    await this.disk.close();
  }

  private judge(): void {
    const { seat, mirror, following } = this;
    if (!following) return;
    const active = following.greeter.active(UNHEARD_MS);
    const behind = !active
      ? 'the active server is not being heard'
      : active.revision !== seat.own.revision
        ? `this viewer server has site revision ${seat.own.revision}, but server ${active.name} has ${active.revision}`
        : following.greeter.lagMs > FRESH_MS
          ? 'this viewer server has fallen behind'
          : undefined;
    if (active) mirror.setDesks(active.desks);
    const news = behind !== this.told && !(behind && this.told === '' && clock.monotonicMs() < this.quietUntilMs);
    if (news) this.told = behind;
    if (news)
      seat.say(
        behind
          ? `Nothing here is live: ${behind}`
          : `Signaldesk is showing ${seat.options.site.name} at ${seat.own.url} as a viewer server`,
      );
    mirror.judge(behind);
  }
}
