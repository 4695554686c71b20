/** A server that can be active, while it is not. */
import { InputError } from '../../util/errors';
import type { JournalThread } from '../../journal/thread';
import { pause, systemClock as clock } from '../../util/time/clock';
import { serveGate } from '../http/gate';
import { ACTIVE_HELP, processMetrics } from '../http/metrics';
import { aboutOf } from '../active-server';
import { FollowedMemory } from './followed-memory';
import { FollowLoop } from './follow-loop';
import type { Lease } from './lease';
import type { LoneServerProbe } from './lone-server-probe';
import { isMissing, ensureStreams } from './nats';
import type { Connected, ClusterNode } from './cluster-node';
import type { Followed } from './takeover';
import { TakeoverRule } from './takeover-rule';

const POLL_MS = 100;
/** An active server that has not answered for this long is not offered to anyone. */
const KNOWN_MS = 3000;
/** After this long, a lone server is looked for, so that the search is over by the end of the short term. */
const HEARD_MS = 1500;

/** It serves the pages, and says where the active server is. */
export function serveStandby(node: ClusterNode, activeUrl: () => string | undefined): Promise<void> {
  const { options, data, listener } = node;
  const about = aboutOf(options);
  return listener.serve(options, async (app) => {
    const sessions = await serveGate(app, {
      accounts: data.accounts,
      clock,
      web: options,
      metrics: processMetrics({ active: { help: ACTIVE_HELP, value: () => 0 } }),
      isReady: () => false,
      about: () => ({
        ...about,
        cluster: { name: node.own.name, url: node.own.url, role: 'standby', peers: node.peers },
      }),
    });
    app.addHook('onRequest', async (request, reply) => {
      const active = activeUrl();
      if (request.url === '/' && active && !sessions.callerOf(request))
        return reply.redirect(new URL(active).pathname === '/' ? active : `${active}/`);
      if (!request.url.startsWith('/api/') || request.routeOptions.url?.startsWith('/api/')) return undefined;
      const error = `This server is a standby. ${active ? `The active one is at ${active}` : 'No server is active'}`;
      return reply.code(503).send({ error, active: active ?? null });
    });
  });
}

export class Standby {
  private following: FollowLoop | undefined;

  constructor(
    private readonly node: ClusterNode,
    private readonly connected: Connected,
    private readonly lease: Lease,
    private readonly probe: LoneServerProbe,
  ) {}

  get activeUrl(): string | undefined {
    return this.following?.hellos.active(KNOWN_MS)?.url;
  }

  get hearsActive(): boolean {
    return this.following?.hellos.active(HEARD_MS) !== undefined;
  }

  /** Follows the journal until it has taken the lease. Resolves to nothing if the server is stopped first. */
  async follow(disk: JournalThread, lost: (why: string) => void): Promise<Followed | undefined> {
    const { node, connected } = this;
    const standing = await disk.thread.call('standing');
    const memory = new FollowedMemory(disk);
    await memory.take(undefined);
    const following = new FollowLoop(
      node,
      connected,
      { role: 'standby', instance: this.lease.own.instance },
      disk,
      standing,
      {
        accounts: (copy) => void node.data.accounts.copies.take(copy, false),
        followed: (stretches) => memory.take(stretches),
      },
    );
    this.following = following;
    const { follower, hellos } = following;
    const orphaned = (): boolean => follower.empty && follower.position !== undefined;
    try {
      const taken = await this.waitForLease(
        () => !follower.position,
        lost,
        following,
        ({ siteDiffers, liveHolder }, lapsing) => {
          const active = hellos.active(KNOWN_MS);
          if (orphaned())
            node.say('NATS no longer holds the journal. Start the server that was last active again, with --rejoin.');
          else if (siteDiffers)
            node.say(
              `This server has site revision ${node.own.revision}, but server ${liveHolder?.name} has ${liveHolder?.revision}. ${lapsing && !active ? 'No server is active. Restart this one, and it will take over with its own revision.' : 'It will take over only at a changeover.'}`,
            );
          else if (active && hellos.lagMs < KNOWN_MS) node.say(`Standing by at ${node.own.url} for ${active.name}`);
          else if (lapsing && !active) node.say(lapsing);
          return following.caughtUp && !orphaned();
        },
      );
      return taken ? { follower, memory } : undefined;
    } finally {
      await following.stop();
    }
  }

  /** For a server whose own journal is to be the cluster's. It follows nothing, and will not wait behind a server that is running. */
  claim(founder: boolean, lost: (why: string) => void): Promise<boolean> {
    return this.waitForLease(
      () => founder,
      lost,
      undefined,
      ({ liveHolder }, lapsing) => {
        if (lapsing) this.node.say(lapsing);
        if (!liveHolder) return true;
        throw new InputError(
          `${liveHolder.name} is the cluster's active server, and this data folder's journal is not the cluster's. To put this journal in the cluster's place, stop the other servers first, and give --rejoin. To follow ${liveHolder.name} instead, and lose all that only this journal has, blocks included, give this server an empty data folder.`,
        );
      },
    );
  }

  private async waitForLease(
    founder: () => boolean,
    lost: (why: string) => void,
    following: FollowLoop | undefined,
    fit: (rule: TakeoverRule, lapsing: string | undefined) => boolean,
  ): Promise<boolean> {
    const { node, lease, connected, probe } = this;
    const rule = new TakeoverRule(lease.own, clock);
    let fatal: Error | undefined;
    following?.running.catch((error: Error) => (fatal = error));
    for (; !node.stopSignal.aborted; await pause(clock, POLL_MS)) {
      if (fatal) throw fatal;
      try {
        const seen = await lease.read();
        const free = rule.mayTake(seen, founder(), following?.hellos.pledgedUntilMs);
        const lapsing =
          !free && !probe.lone && rule.unchangedMs > KNOWN_MS
            ? `The lease ${seen.claim ? `that ${seen.claim.name} held is not being renewed` : 'is missing'}, and can be taken after ${rule.termOf(seen.claim) / 1000} s`
            : undefined;
        if (fit(rule, lapsing) && free && probe.clear) return await lease.take(seen, lost).then(() => true);
      } catch (error) {
        if (error instanceof InputError) throw error;
        if (isMissing(error)) await ensureStreams(connected.nats).catch(() => undefined);
      }
    }
    return false;
  }
}
