/** A spell as the cluster's active server. */
import type { FastifyInstance } from 'fastify';
import type { Driver } from '../../field/drivers/driver';
import { transportFor } from '../../field/transports';
import { fenced } from '../../field/transports/fenced';
import { loadMemory, saveMemory } from '../../journal/snapshot';
import type { JournalThread } from '../../journal/thread';
import { systemClock as clock } from '../../time/clock';
import { resumeQuery } from '../../wire/http';
import { homeOf } from '../base-path';
import { openFeeds } from '../describer/feed';
import { Tickets } from '../passes';
import type { Sessions } from '../sessions';
import { Working } from '../working';
import type { Lease } from './lease';
import { Publisher } from './publisher';
import { Roster } from './roster';
import type { Connected, Seat } from './seat';
import { sitesOf } from './takeover';
import type { Opening } from './takeover';

/** How long a server that is stopping waits for NATS to take its last entries. */
const FLUSH_MS = 2000;

/** Why a spell ends, and at a changeover, in whose favour. */
export interface Ending {
  why: string;
  to?: string;
  /** The lease or the stream is no longer ours. */
  lost?: boolean;
}

export interface Spell {
  ended: Promise<Ending>;
  end(ending: Ending): void;
}

function serveTickets(app: FastifyInstance, sessions: Sessions): void {
  const tickets = new Tickets(clock);
  app.post('/api/v1/ticket', (request) => ({ ticket: tickets.issue(sessions.callerOf(request)?.token ?? '') }));
  app.get('/api/v1/resume', (request, reply) => {
    const token = tickets.redeem(resumeQuery.parse(request.query).ticket);
    if (token) sessions.setCookie(token, reply);
    return reply.redirect(homeOf(request));
  });
}

/** Works the railway until the spell ends. By the time that it resolves, nothing more can be written, and `disk` is closed. */
export async function beActive(
  seat: Seat,
  { nats, bundles }: Connected,
  parts: {
    lease: Lease;
    disk: JournalThread;
    drivers: ReadonlyMap<string, Driver>;
    opening: Opening;
    spell: Spell;
    rejoined: boolean;
  },
): Promise<Ending> {
  const { options, data, listener, own } = seat;
  const { lease, disk, drivers, opening, spell, rejoined } = parts;
  const memory = loadMemory(opening.memory);
  const before = [...memory.servers.values()].find(({ role }) => role === 'active');
  const publisher = new Publisher({
    ...opening,
    bundles,
    accounts: data.accounts.copies,
    clock,
    checkpoint: () => ({ checkpoint: { memory: saveMemory(memory), revision: own.revision }, sites: sitesOf(seat) }),
    mark: (position) => disk.thread.call('mark', position),
    fenced: (why) => spell.end({ why, lost: true }),
  });
  const working = new Working(options, data, {
    restored: { memory, seq: opening.position.seq },
    disk,
    sharer: publisher,
    openTransport: (address) => fenced(transportFor(address, clock), () => lease.held),
    drivers,
    feeds: await openFeeds(options.site, process.env, clock),
  });
  const { recorder, dispatcher } = working.control;
  const handOver = (to: string): void => spell.end({ why: `a changeover to ${to}`, to });
  const roster = new Roster({ nats, recorder, lease, publisher, own, clock, handOver });
  dispatcher.handle(roster.handlers());
  seat.peers = roster.peers;
  recorder.onEntry(({ event }) => event.type === 'server' && (seat.peers = roster.peers));

  working.start(own.name);
  roster.start();
  roster.alarms.setAside(own.name, seat.untold.splice(0));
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
      await working.addRoutes(app, false, () => ({ name: own.name, url: own.url, role: role(), peers: seat.peers })),
    );
  });
  void working.control.ready.then(
    () => lease.held && seat.say(`Signaldesk is serving ${options.site.name} at ${own.url} as the active server`),
  );

  const ending = await spell.ended;
  roster.stop();
  await Promise.all([working.stop(), listener.close()]);
  if (!ending.lost) await publisher.shared(FLUSH_MS);
  await publisher.stop();
  return ending;
}
