/** What a server does while it is the cluster's active one. */
import type { FastifyInstance } from 'fastify';
import type { Driver } from '../../field/drivers/driver';
import { transportFor } from '../../field/transports';
import { fenced } from '../../field/transports/fenced';
import { copyMemory } from '../../journal/snapshot';
import type { JournalThread } from '../../journal/thread';
import { systemClock as clock, within } from '../../util/time/clock';
import { resumeQuery, ticketAnswer } from '../../wire/http';
import { ActiveServer } from '../active-server';
import { Tickets } from '../auth/passes';
import type { Sessions } from '../auth/sessions';
import { openFeatures } from '../feature';
import { homeOf } from '../http/base-path';
import { anyRole, noBody, serve } from '../http/route';
import type { CheckpointPacker } from './checkpoint-packer';
import type { ClusterNode, Connected } from './cluster-node';
import type { Lease } from './lease';
import { Publisher } from './publisher';
import { ServerList } from './server-list';
import { Sharing } from './sharing';
import type { StartingPoint } from './takeover';
import { doubtAfter, UNWATCHED } from './unwatched';

/** How long a server that is stopping waits for NATS to take its last entries. */
const FLUSH_MS = 2000;

/** Why a server stops being active, and at a changeover, in whose favour. */
export interface Ending {
  why: string;
  to?: string;
  /** The lease or the stream is no longer ours. */
  lost?: boolean;
}

export interface ActivePeriod {
  ended: Promise<Ending>;
  end(ending: Ending): void;
}

function serveTickets(app: FastifyInstance, sessions: Sessions): void {
  const tickets = new Tickets(clock);
  serve(
    app,
    'POST /api/v1/ticket',
    { summary: 'In a cluster: a ticket for this session', access: anyRole, answer: ticketAnswer },
    (request) => ({ ticket: tickets.issue(sessions.callerOf(request)?.token ?? '') }),
  );
  serve(
    app,
    'GET /api/v1/resume',
    {
      summary: 'In a cluster: sets the cookie for a ticket, and opens the desk',
      access: 'anyone',
      query: resumeQuery,
      answer: noBody,
      statuses: [302],
    },
    (request, reply) => {
      const token = tickets.redeem(request.query.ticket);
      if (token) sessions.setCookie(token, reply);
      return reply.redirect(homeOf(request));
    },
  );
}

/** Works the railway until its time as the active server ends. By the time that it resolves, nothing more can be written, and `disk` is closed. */
export async function beActive(
  node: ClusterNode,
  { nats, nodes, stream }: Connected,
  parts: {
    lease: Lease;
    disk: JournalThread;
    drivers: ReadonlyMap<string, Driver>;
    packer: CheckpointPacker;
    start: StartingPoint;
    period: ActivePeriod;
    rejoined: boolean;
  },
): Promise<Ending> {
  const { options, data, listener, own } = node;
  const { lease, disk, drivers, packer, start, period, rejoined } = parts;
  const { memory } = start;
  const absence = {
    servers: memory.servers,
    own: own.name,
    sinceActiveMs: node.lastActiveMs && clock.monotonicMs() - node.lastActiveMs,
    sinceLastEntryMs: clock.wallMs() - ((await disk.thread.call('lastAt')) ?? 0),
    before: lease.before,
  };
  const doubt = rejoined ? undefined : doubtAfter(absence);
  const opened = await openFeatures(options.site, clock);
  const before = [...memory.servers.values()].find(({ role }) => role === 'active');
  const publisher = new Publisher({
    ...start,
    stream,
    accounts: data.accounts.copies,
    clock,
    checkpoint: () => ({ memory: copyMemory(memory), revision: own.revision }),
    packer,
    mark: (position) => disk.thread.call('mark', position),
    fenced: (why) => period.end({ why, lost: true }),
  });
  const sharing: Sharing = new Sharing({
    publisher,
    nodes,
    writer: start.position.writer ?? '',
    standbys: () => serverList.reachedStandbys(),
    held: () => lease.held,
    clock,
  });
  const activeServer = new ActiveServer(options, data, {
    restored: { memory, seq: start.position.seq, doubt },
    disk,
    replicator: sharing,
    openTransport: (address) => fenced(transportFor(address, clock), () => lease.held),
    drivers,
    ...opened,
  });
  const { recorder, dispatcher } = activeServer.control;
  const handOver = (to: string): void => period.end({ why: `a changeover to ${to}`, to });
  const serverList = new ServerList({ nats, nodes, recorder, lease, publisher, sharing, own, clock, handOver });
  dispatcher.handle(serverList.handlers());
  node.peers = serverList.peers;
  recorder.onEntry(({ event }) => event.type === 'server' && (node.peers = serverList.peers));

  activeServer.start(own.name);
  serverList.start();
  serverList.alarms.setAside(own.name, node.unreportedBlocks.splice(0));
  if (rejoined || (before && before.name !== own.name))
    recorder.alarms.announce(`server:${rejoined ? 'rejoined' : 'takeover'}/${own.name}`, {
      object: null,
      priority: 'medium',
      message: rejoined
        ? `Server ${own.name} has rejoined, and its journal is now the cluster's`
        : `Server ${own.name} has taken over from ${before?.name}${lease.handedOver ? ', at a changeover' : ''}`,
      advice: 'Fleeting is off. Check any command whose outcome was not seen.',
    });
  if (doubt) {
    recorder.alarms.announce(`server:unwatched/${own.name}`, UNWATCHED);
    node.say(`${UNWATCHED.message}. ${UNWATCHED.advice}`);
  }
  // The checkpoint that a takeover needs is small until the field answers.
  void publisher.streamed();
  await listener.serve(options, async (app) => {
    const role = (): 'active' | 'standby' => (lease.held ? 'active' : 'standby');
    serveTickets(
      app,
      await activeServer.addRoutes(app, false, () => ({
        name: own.name,
        url: own.url,
        role: role(),
        peers: node.peers,
      })),
    );
  });
  void activeServer.control.ready.then(
    () => lease.held && node.say(`Signaldesk is serving ${options.site.name} at ${own.url} as the active server`),
  );

  const ending = await period.ended;
  serverList.stop();
  // One that was frozen knows nothing of the time since its last renewal.
  node.lastActiveMs = clock.monotonicMs() - lease.ageMs;
  await Promise.all([activeServer.stop(), listener.close()]);
  if (!ending.lost) await within(clock, FLUSH_MS, publisher.streamed(), false);
  sharing.stop();
  await publisher.stop();
  return ending;
}
