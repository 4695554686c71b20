import type { Msg, NatsConnection } from '@nats-io/transport-node';
import { sameJson } from '../../util/collections';
import { every } from '../../util/time/clock';
import type { Cancel, Clock } from '../../util/time/clock';
import { maySupervise } from '../../wire/roles';
import type { ServerView } from '../../wire/servers';
import { confirmed } from '../core/commands/handler';
import type { Check, Handlers } from '../core/commands/handler';
import type { Recorder } from '../core/recorder';
import { ClusterAlarms } from './alarms';
import { hello } from './hello';
import type { Hello, HelloAnswer } from './hello';
import type { Lease } from './lease';
import { HELLO } from './nats';
import { respond } from './node-connections';
import type { NodeConnections } from './node-connections';
import { NodeList } from './node-list';
import { peersIn } from './peers';
import type { Publisher } from './publisher';
import type { Sharing } from './sharing';
import { LONG_TERM_MS, SHORT_TERM_MS } from './terms';

/** Longer than it takes to leave a frozen NATS node for another. */
const GONE_MS = 5000;
/** Longer than an election. */
const BEHIND_MS = 12_000;
/** A server is handed control only if it is as fresh as this. */
const UP_TO_DATE_MS = 2000;
/** The lease is handed over only if it was renewed as lately as this. In an election, nobody could take it. */
const RENEWING_MS = 800;
/** A block that has waited this long for the other servers is marked as unconfirmed. */
const UNSHARED_MS = 500;
const SLOW_MS = 2000;
const NODES_MS = 5000;
const MAX_SERVERS = 50;

export interface ServerListOptions {
  nats: NatsConnection;
  nodes: NodeConnections;
  recorder: Recorder;
  lease: Lease;
  publisher: Publisher;
  sharing: Sharing;
  own: Pick<ServerView, 'name' | 'url' | 'revision'>;
  clock: Clock;
  handOver(to: string): void;
}

/** The active server's record of the others, with the alarms and the commands that concern them. */
export class ServerList {
  readonly alarms: ClusterAlarms;
  private readonly heard = new Map<string, { said: Hello; role: ServerView['role']; ms: number }>();
  private readonly startedMs: number;
  private readonly nodes: NodeList;
  private cancels: Cancel[] = [];
  private chosen: string | undefined;

  constructor(private readonly options: ServerListOptions) {
    this.startedMs = options.clock.monotonicMs();
    const { recorder, clock } = options;
    this.alarms = new ClusterAlarms(recorder, options.own);
    this.nodes = new NodeList(options.nats, options.nodes);
    // The handover is put off a moment, so that the supervisor hears the outcome before their socket closes.
    recorder.onEntry(({ event }) => {
      const { chosen } = this;
      if (chosen && event.type === 'outcome' && event.name === 'server.changeOver' && event.status === 'confirmed')
        void Promise.all([recorder.journal.stored(), recorder.sharedWithAccounts()]).then(() =>
          clock.after(20, () => options.handOver(chosen)),
        );
    });
  }

  get peers(): string[] {
    return [...new Set([this.options.own.url, ...peersIn(this.options.recorder.railway.memory)])];
  }

  start(): void {
    const { nodes, clock, own } = this.options;
    for (const server of this.servers().filter(({ role, name }) => role === 'active' && name !== own.name))
      this.note({ ...server, role: 'standby', status: 'gone', nodes: undefined });
    this.noteOwn();
    this.cancels = [
      nodes.subscribe(`${HELLO}.*`, (message) => this.answer(message)),
      every(clock, 250, () => this.review()),
      every(clock, NODES_MS, () => void this.nodes.ask()),
    ];
  }

  stop(): void {
    for (const cancel of this.cancels.splice(0)) cancel();
  }

  /** The process of every other server that can be active, unless one cannot be sent entries directly. One that has gone may be back, so it counts until it is forgotten. */
  reachedStandbys(): string[] | undefined {
    const { own, clock } = this.options;
    const listed = this.servers().filter(({ name, role }) => name !== own.name && role !== 'viewer');
    const heard = [...this.heard.values()].filter(({ role }) => role === 'standby');
    const instances = heard.flatMap(({ said, ms }) =>
      said.everyNode && clock.monotonicMs() - ms < UP_TO_DATE_MS ? (said.instance ?? []) : [],
    );
    return instances.length === heard.length && listed.every(({ name }) => this.heard.has(name))
      ? instances
      : undefined;
  }

  handlers(): Handlers {
    const { recorder, lease, clock } = this.options;
    const forServer =
      (handle: (server: ServerView) => ReturnType<Check>): Check =>
      ({ user, target }) => {
        const server = recorder.railway.memory.servers.get(target);
        if (!maySupervise(user.role)) return 'Only a supervisor does that';
        return server ? handle(server) : `There is no server "${target}"`;
      };
    return {
      'server.changeOver': forServer(({ name, role }) => {
        const heard = this.heard.get(name);
        if (role !== 'standby') return `${name} is not a standby`;
        if (!heard || clock.monotonicMs() - heard.ms + (heard.said.lagMs ?? Infinity) > UP_TO_DATE_MS)
          return `${name} is not up to date, and so cannot take over`;
        if (lease.ageMs > RENEWING_MS)
          return 'NATS is not answering, so the lease cannot be handed over. Try again shortly';
        return () => ((this.chosen = name), confirmed(`Handing control to ${name}`));
      }),
      'server.forget': forServer((server) =>
        server.status === 'gone'
          ? () => (
              this.heard.delete(server.name),
              this.note({ ...server, status: 'forgotten' }),
              confirmed(`${server.name} is no longer listed`)
            )
          : `${server.name} is still running`,
      ),
    };
  }

  private servers(): ServerView[] {
    return [...this.options.recorder.railway.memory.servers.values()];
  }

  private note(server: Omit<ServerView, 'status'> & { status: ServerView['status'] | 'forgotten' }): void {
    const { recorder } = this.options;
    if (!sameJson(server, recorder.railway.memory.servers.get(server.name)))
      recorder.record({ type: 'server', server });
  }

  private noteOwn(): void {
    this.note({ ...this.options.own, role: 'active', status: 'ready', nodes: this.nodes.views() });
  }

  private answer(message: Msg): void {
    const { recorder, lease, publisher, own, clock } = this.options;
    let said: Hello;
    try {
      said = hello.parse(message.json());
    } catch {
      return;
    }
    if (!lease.held || !message.reply) return;
    // The role is taken from the subject and not the message, since NATS keeps a viewer's credentials off the standby's subject.
    const role = `${message.subject}.`.startsWith(`${HELLO}.standby.`) ? 'standby' : 'viewer';
    const known = recorder.railway.memory.servers.get(said.name);
    const other = this.heard.get(said.name);
    const running = other && clock.monotonicMs() - other.ms < UP_TO_DATE_MS && other.said.url !== said.url;
    const refusal =
      said.name === own.name || running || (role === 'viewer' && known && known.role !== role)
        ? `Another server is named ${said.name}. Give this one another with --name`
        : !other && this.heard.size >= MAX_SERVERS
          ? `A cluster has up to ${MAX_SERVERS} servers`
          : undefined;
    if (!refusal) this.heard.set(said.name, { said, role, ms: clock.monotonicMs() });
    if (role === 'standby' && said.instance && said.pledge) lease.pledge(said.instance, said.pledge);
    this.nameStandbys();
    if (role === 'standby' && !refusal) this.alarms.setAside(said.name, said.setAside ?? []);
    if (said.stuck && !refusal) publisher.askCheckpoint();
    const { desks } = recorder.railway.centre;
    const welcome: HelloAnswer = {
      ...own,
      seq: publisher.seq,
      desks,
      peers: this.peers,
      refusal,
      stamp: lease.stampFor(said.instance ?? ''),
    };
    respond(message, JSON.stringify(welcome));
  }

  /** Lists in the lease the standbys that could take it. One that gives no instance is listed by name, and never pledges. One with another site revision would not take over, and is left out. */
  private nameStandbys(): void {
    const { lease, nodes, own, clock } = this.options;
    const named = [...this.heard.values()].filter(
      ({ said, role, ms }) =>
        role === 'standby' && said.revision === own.revision && clock.monotonicMs() - ms <= GONE_MS,
    );
    lease.standbys = new Map(
      named.map(({ said }) => [
        said.instance ?? said.name,
        said.everyNode && nodes.everyNode ? SHORT_TERM_MS : LONG_TERM_MS,
      ]),
    );
  }

  private review(): void {
    const { recorder, lease, sharing, own, clock } = this.options;
    const nowMs = clock.monotonicMs();
    this.nameStandbys();
    this.noteOwn();
    for (const { said, role, ms } of this.heard.values()) {
      const { name, url, revision, trouble, lagMs } = said;
      const behind = (lagMs ?? Infinity) > (role === 'viewer' ? UP_TO_DATE_MS : BEHIND_MS);
      // One that was following the last server needs a moment to find this one.
      if (behind && nowMs - this.startedMs < UP_TO_DATE_MS) continue;
      const status = nowMs - ms > GONE_MS ? 'gone' : behind ? 'behind' : 'ready';
      this.note({ name, url, revision, ...(trouble && { trouble }), role, status });
    }
    const others = this.servers().filter(({ name }) => name !== own.name);
    for (const server of others)
      if (!this.heard.has(server.name) && nowMs - this.startedMs > GONE_MS) this.note({ ...server, status: 'gone' });

    this.alarms.servers(others, GONE_MS);
    this.alarms.nodes(this.nodes.views(), NODES_MS * 1.5);
    const direct = Boolean(this.reachedStandbys()?.length);
    this.alarms.waiting(lease.ageMs, sharing.unsharedFrom(SLOW_MS) !== Infinity || (!direct && lease.ageMs > SLOW_MS));
    recorder.setUnshared(sharing.unsharedFrom(UNSHARED_MS));
  }
}
