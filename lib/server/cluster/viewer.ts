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
import { FollowLoop } from './follow-loop';
import { ViewerRailway } from './viewer-railway';
import { hasWiderAccess } from './nats';
import type { Connected, ClusterNode } from './cluster-node';

/** As long as a browser waits for a silent server. */
const FRESH_MS = 2000;
/** Longer than the active server takes to move to another NATS node, so that the reason does not flap. */
const UNHEARD_MS = 5000;
const CHECK_MS = 50;

export class Viewer {
  private readonly disk: JournalThread;
  private readonly viewed: ViewerRailway;
  private readonly live: Live;
  private readonly about: ReturnType<typeof aboutOf>;
  /** Catching up at the start is no news. */
  private quietUntilMs = 0;
  private told: string | undefined = '';
  private following: FollowLoop | undefined;

  constructor(private readonly node: ClusterNode) {
    const { options, data } = node;
    const record = (event: Event): void =>
      void (event.type === 'declined' || node.say(describeEvent(event, () => undefined)));
    this.about = aboutOf(options);
    this.disk = new JournalThread(data.journalPath);
    this.viewed = new ViewerRailway(options.site, this.disk, clock, record);
    this.live = new Live({ railway: this.viewed.railway, recorder: this.viewed }, clock, this.about.build ?? '');
  }

  async addRoutes(app: FastifyInstance): Promise<void> {
    const { node, viewed, live, disk } = this;
    const { options, data } = node;
    const isReady = (): boolean => viewed.railway.behind === undefined;
    // After a freeze, a request can come before the timer does.
    app.addHook('onRequest', (_request, _reply, done) => (this.checkFreshness(), done()));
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
    serveViewing(app, { sessions, live, past }, { railway: viewed.railway, recorder: viewed }, disk, options.sso);
  }

  /** Resolves when the server is stopped. */
  async follow(connected: Connected): Promise<void> {
    const { node, viewed, live, disk } = this;
    if (await hasWiderAccess(connected.nats))
      node.say(
        'warning: these NATS credentials may be able to write to the journal. Give a viewer server the viewer user.',
      );
    await viewed.take(undefined);
    this.quietUntilMs = clock.monotonicMs() + FRESH_MS;
    const following = new FollowLoop(node, connected, { role: 'viewer' }, disk, await disk.thread.call('standing'), {
      accounts(copy) {
        const ended = node.data.accounts.copies.take(copy, true);
        live.signOut(({ user }) => ended.includes(user.name));
      },
      followed: (stretches) => viewed.take(stretches),
    });
    this.following = following;
    const cancel = every(clock, CHECK_MS, () => this.checkFreshness());
    const stopped = new Promise((resolve) =>
      node.stopSignal.aborted ? resolve(undefined) : node.stopSignal.addEventListener('abort', resolve),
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

  private checkFreshness(): void {
    const { node, viewed, following } = this;
    if (!following) return;
    const active = following.hellos.active(UNHEARD_MS);
    const behind = !active
      ? 'the active server is not being heard'
      : active.revision !== node.own.revision
        ? `this viewer server has site revision ${node.own.revision}, but server ${active.name} has ${active.revision}`
        : following.hellos.lagMs > FRESH_MS
          ? 'this viewer server has fallen behind'
          : undefined;
    if (active) viewed.setDesks(active.desks);
    const news = behind !== this.told && !(behind && this.told === '' && clock.monotonicMs() < this.quietUntilMs);
    if (news) this.told = behind;
    if (news)
      node.say(
        behind
          ? `Nothing here is live: ${behind}`
          : `Signaldesk is showing ${node.options.site.name} at ${node.own.url} as a viewer server`,
      );
    viewed.setBehind(behind);
  }
}
