/** What a server does while it is the cluster's active one. */
import type { FastifyInstance } from 'fastify';
import type { Driver } from '../../field/drivers/driver';
import { transportFor } from '../../field/transports';
import { fenced } from '../../field/transports/fenced';
import { loadMemory, saveMemory } from '../../journal/snapshot';
import type { JournalThread } from '../../journal/thread';
import { systemClock as clock } from '../../util/time/clock';
import { resumeQuery, ticketAnswer } from '../../wire/http';
import { ActiveServer } from '../active-server';
import { Tickets } from '../auth/passes';
import type { Sessions } from '../auth/sessions';
import { openFeatures } from '../feature';
import { homeOf } from '../http/base-path';
import { anyRole, noBody, serve } from '../http/route';
import type { ClusterNode, Connected } from './cluster-node';
import type { Lease } from './lease';
import { Publisher } from './publisher';
import { ServerList } from './server-list';
import { sitesOf } from './takeover';
import type { StartingPoint } from './takeover';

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
  { nats, stream }: Connected,
  parts: {
    lease: Lease;
    disk: JournalThread;
    drivers: ReadonlyMap<string, Driver>;
    start: StartingPoint;
    period: ActivePeriod;
    rejoined: boolean;
  },
): Promise<Ending> {
  const { options, data, listener, own } = node;
  const { lease, disk, drivers, start, period, rejoined } = parts;
  const memory = loadMemory(start.memory);
  const before = [...memory.servers.values()].find(({ role }) => role === 'active');
  const publisher = new Publisher({
    ...start,
    stream,
    accounts: data.accounts.copies,
    clock,
    checkpoint: () => ({ checkpoint: { memory: saveMemory(memory), revision: own.revision }, sites: sitesOf(node) }),
    mark: (position) => disk.thread.call('mark', position),
    fenced: (why) => period.end({ why, lost: true }),
  });
  const activeServer = new ActiveServer(options, data, {
    restored: { memory, seq: start.position.seq },
    disk,
    replicator: publisher,
    openTransport: (address) => fenced(transportFor(address, clock), () => lease.held),
    drivers,
    ...(await openFeatures(options.site, clock)),
  });
  const { recorder, dispatcher } = activeServer.control;
  const handOver = (to: string): void => period.end({ why: `a changeover to ${to}`, to });
  const serverList = new ServerList({ nats, recorder, lease, publisher, own, clock, handOver });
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
  await Promise.all([activeServer.stop(), listener.close()]);
  if (!ending.lost) await publisher.shared(FLUSH_MS);
  await publisher.stop();
  return ending;
}
