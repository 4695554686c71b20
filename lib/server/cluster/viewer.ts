/** A server that follows the stream for read-only clients. It opens no link, and publishes nothing but its hello. */
import type { FastifyInstance } from 'fastify';
import { JournalThread } from '../../journal/thread';
import { describeEvent } from '../../railway/journal/describe-event';
import type { Event } from '../../railway/journal/events';
import { every, systemClock as clock } from '../../util/time/clock';
import { serveViewing } from '../http/api';
import { serveGate } from '../http/gate';
import { Live } from '../http/live';
import { processMetrics } from '../http/metrics';
import { aboutOf } from '../active-server';
import { Following } from './following';
import { Mirror } from './mirror';
import { reachesMore } from './nats';
import type { Connected, ClusterNode } from './cluster-node';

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

  constructor(private readonly node: ClusterNode) {
    const { options, data } = node;
    const record = (event: Event): void =>
      void (event.type === 'declined' || node.say(describeEvent(event, () => undefined)));
    this.about = aboutOf(options);
    this.disk = new JournalThread(data.journalPath);
    this.mirror = new Mirror(options.site, this.disk, clock, record);
    this.live = new Live({ railway: this.mirror.railway, recorder: this.mirror }, clock, this.about.build ?? '');
  }

  async addRoutes(app: FastifyInstance): Promise<void> {
    const { node, mirror, live, disk } = this;
    const { options, data } = node;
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
      about: () => ({ ...this.about, cluster: { name: node.own.name, url: node.own.url, role: 'viewer', peers: [] } }),
    });
    const now = { nowMs: () => clock.wallMs(), stored: () => Promise.resolve(isReady()) };
    const past = { history: data.history, timeZone: options.site.timeZone, live: now };
    serveViewing(app, { sessions, live, past }, { railway: mirror.railway, recorder: mirror }, disk, options.sso);
  }

  /** Resolves when the server is stopped. */
  async follow(connected: Connected): Promise<void> {
    const { node, mirror, live, disk } = this;
    if (await reachesMore(connected.nats))
      node.say(
        'warning: these NATS credentials may be able to write to the journal. Give a viewer server the viewer user.',
      );
    await mirror.take(undefined);
    this.quietUntilMs = clock.monotonicMs() + FRESH_MS;
    const following = new Following(node, connected, { role: 'viewer' }, disk, await disk.thread.call('standing'), {
      accounts(copy) {
        const ended = node.data.accounts.copies.take(copy, true);
        live.signOut(({ user }) => ended.includes(user.name));
      },
      followed: (stretches) => mirror.take(stretches),
    });
    this.following = following;
    const cancel = every(clock, JUDGE_MS, () => this.judge());
    const stopped = new Promise((resolve) =>
      node.life.aborted ? resolve(undefined) : node.life.addEventListener('abort', resolve),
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
    const { node, mirror, following } = this;
    if (!following) return;
    const active = following.greeter.active(UNHEARD_MS);
    const behind = !active
      ? 'the active server is not being heard'
      : active.revision !== node.own.revision
        ? `this viewer server has site revision ${node.own.revision}, but server ${active.name} has ${active.revision}`
        : following.greeter.lagMs > FRESH_MS
          ? 'this viewer server has fallen behind'
          : undefined;
    if (active) mirror.setDesks(active.desks);
    const news = behind !== this.told && !(behind && this.told === '' && clock.monotonicMs() < this.quietUntilMs);
    if (news) this.told = behind;
    if (news)
      node.say(
        behind
          ? `Nothing here is live: ${behind}`
          : `Signaldesk is showing ${node.options.site.name} at ${node.own.url} as a viewer server`,
      );
    mirror.judge(behind);
  }
}
