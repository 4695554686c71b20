import type { RawData, WebSocket } from 'ws';
import type { AlarmChanges } from '../../../railway/alarms/views';
import { commandMessage } from '../../../railway/api/messages';
import type { Changes, ServerMessage } from '../../../railway/api/messages';
import { roleRefusalOf } from '../../../railway/commands';
import type { Railway } from '../../../railway/railway';
import { every } from '../../../util/time/clock';
import type { Cancel, Clock } from '../../../util/time/clock';
import {
  bareCommand,
  COMMAND_AGE_MS,
  declinedMessage,
  HEARTBEAT_MS,
  presenceMessage,
  SIGNED_OUT,
} from '../../../wire/messages';
import type { CommandMessage } from '../../../wire/messages';
import { mayControl } from '../../../wire/roles';
import type { User } from '../../../wire/roles';
import type { Dispatcher, Reply } from '../../core/commands/dispatcher';
import type { Recorder } from '../../core/recorder';
import { MAX_SOCKETS, MESSAGES_A_SECOND, MESSAGES_AT_ONCE, SOCKETS_KEPT_FOR_DESKS } from '../limits';
import { AlarmPace } from './alarm-pace';
import type { AlarmForm } from './alarm-pace';
import { Gatherer } from './gatherer';
import { PING_MS, Presence } from './presence';
import { byInterlocking, Stream } from './stream';
import type { Selection } from './stream';

/** A client this far behind is dropped. It reconnects to a fresh snapshot, and costs the others nothing. */
const MAX_BUFFERED_BYTES = 8 * 2 ** 20;

const TEXT = { binary: false };

/** The WebSocket's own close codes. */
const POLICY = 1008;
const TRY_LATER = 1013;

/** What is shown. A viewer server has no `arrive` and no `dispatcher`, and all its callers are viewers. */
export interface Source {
  railway: Railway;
  recorder: Pick<Recorder, 'onChanges' | 'record'> & Partial<Pick<Recorder, 'sharedWithAccounts'>>;
  arrive?(name: string): () => void;
  dispatcher?: Dispatcher;
}

export interface Caller {
  user: User;
  token: string;
  from: string;
}

interface Client extends Caller {
  socket: WebSocket;
  stream: string;
  allowance: { messages: number; ms: number };
  /** A signaller's or a supervisor's. */
  presence: Presence | undefined;
  /** A snapshot is buffered whole, however large, and is no sign of a slow client. */
  maxBufferedBytes: number;
  /** When each message of the last few seconds was sent to it, by both clocks. */
  sent: { at: number; monotonicMs: number }[];
}

/** The live WebSocket: a snapshot, then numbered changes and heartbeats out, and commands in. */
export class Live {
  private readonly clients = new Set<Client>();
  private readonly timers: Cancel[];
  private readonly streams = new Map<string, Stream<Client>>();
  /** Only for the forms that some client takes. */
  private readonly paces = new Map<AlarmForm, AlarmPace>();
  private readonly gatherer: Gatherer;
  private viewerRefusedMs = -Infinity;

  constructor(
    private readonly source: Source,
    private readonly clock: Clock,
    readonly build: string,
  ) {
    this.gatherer = new Gatherer(clock, ({ alarms, alarmsGone, ...rest }) => {
      for (const [form, pace] of this.paces) this.announce(form, { ...rest, ...pace.next({ alarms, alarmsGone }) });
    });
    source.recorder.onChanges((changes) => void (this.clients.size > 0 && this.gatherer.take(changes)));
    this.timers = [
      every(clock, HEARTBEAT_MS, () => {
        this.gatherer.flush();
        for (const { clients, seq } of this.streams.values())
          this.send(clients, { type: 'heartbeat', at: clock.wallMs(), seq });
      }),
      every(clock, PING_MS, () => {
        for (const client of this.clients) {
          const { presence, socket } = client;
          if (!presence || socket.readyState !== socket.OPEN) continue;
          presence.pinged();
          socket.ping();
          if (presence.answers) this.send([client], { type: 'ping', at: clock.wallMs() });
        }
      }),
    ];
  }

  get clientCount(): number {
    return this.clients.size;
  }

  /** With `answers`, the client's own code answers pings. */
  accept(socket: WebSocket, caller: Caller, selection: Selection, answers = false): void {
    const { railway } = this.source;
    if (this.clients.size >= MAX_SOCKETS - (mayControl(caller.user.role) ? 0 : SOCKETS_KEPT_FOR_DESKS))
      return socket.close(TRY_LATER, 'The server has too many connections');
    const stream = JSON.stringify(selection);
    const allowance = { messages: MESSAGES_AT_ONCE, ms: this.clock.monotonicMs() };
    const { name, role } = caller.user;
    const presence = mayControl(role) ? new Presence(answers, () => this.source.arrive?.(name), this.clock) : undefined;
    const client: Client = {
      ...caller,
      socket,
      stream,
      allowance,
      sent: [],
      presence,
      maxBufferedBytes: MAX_BUFFERED_BYTES,
    };
    const reply: Reply = (outcome) => {
      this.gatherer.flush();
      this.send([client], { type: 'outcome', at: this.clock.wallMs(), ...outcome });
    };
    // Its arrival is announced to the others, and is in its own snapshot.
    presence?.answered();
    this.gatherer.flush();
    this.addPace(selection.alarms);
    const own = this.streams.get(stream) ?? new Stream<Client>(selection, railway);
    this.streams.set(stream, own);
    for (const clients of [this.clients, own.clients]) clients.add(client);
    socket.on('close', () => this.drop(client));
    for (const heard of ['pong', 'message']) socket.on(heard, () => this.clients.has(client) && presence?.connected());
    socket.on('message', (data) => this.receive(client, data, reply));
    this.send([client], {
      type: 'snapshot',
      at: this.clock.wallMs(),
      seq: own.seq,
      revision: railway.site.revision,
      build: this.build,
      ...own.narrowed({
        objects: [],
        alarms: railway.alarms(),
        links: railway.links(),
        centre: railway.centre,
        ...railway.lists(),
      }),
      ...own.wholeObjects(railway.objects(selection.interlockings)),
    });
    client.maxBufferedBytes += socket.bufferedAmount;
  }

  signOut(ended: (caller: Caller) => boolean): void {
    for (const client of [...this.clients].filter(ended)) {
      this.drop(client);
      client.socket.close(SIGNED_OUT, 'Signed out');
    }
  }

  close(): void {
    this.gatherer.flush();
    for (const cancel of this.timers) cancel();
    for (const { socket } of this.clients) socket.terminate();
    this.clients.clear();
    this.streams.clear();
    for (const pace of this.paces.values()) pace.stop();
    this.paces.clear();
  }

  private addPace(form: AlarmForm): void {
    const send = (changes: AlarmChanges): void => this.announce(form, { objects: [], ...changes });
    if (!this.paces.has(form)) this.paces.set(form, new AlarmPace(form, this.source.railway, this.clock, send));
  }

  /** Sends changes to the streams that take their alarms in this form. */
  private announce(form: AlarmForm, changes: Changes): void {
    const [at, sorted] = [this.clock.wallMs(), byInterlocking(changes, this.source.railway)];
    for (const stream of this.streams.values()) {
      const message = stream.selection.alarms === form && stream.next(changes, at, sorted);
      if (message) this.send(stream.clients, message);
    }
  }

  private drop(client: Client): void {
    const stream = this.streams.get(client.stream);
    if (stream?.clients.delete(client) && stream.clients.size === 0) {
      this.streams.delete(client.stream);
      const form = stream.selection.alarms;
      if (![...this.streams.values()].some(({ selection }) => selection.alarms === form)) {
        this.paces.get(form)?.stop();
        this.paces.delete(form);
      }
    }
    if (this.clients.delete(client)) client.presence?.end();
  }

  private receive(client: Client, data: RawData, reply: Reply): void {
    if (!this.clients.has(client)) return;
    if (!this.spend(client)) {
      this.drop(client);
      return client.socket.close(
        POLICY,
        `More than ${MESSAGES_A_SECOND} messages a second were sent. The last was ignored`,
      );
    }
    let json: unknown;
    try {
      json = JSON.parse((data as Buffer).toString());
    } catch {
      return this.send([client], { type: 'error', at: this.clock.wallMs(), reason: 'The message is not JSON' });
    }
    const sign = presenceMessage.safeParse(json).data;
    if (sign?.type === 'printing') return client.presence?.printing();
    // A page that is working through old messages is not showing the railway.
    if (sign) return this.late(client, sign.seenAt) ? undefined : client.presence?.answered();
    const declined = declinedMessage.safeParse(json).data;
    if (declined) {
      if (mayControl(client.user.role)) this.source.recorder.record({ ...declined, user: client.user.name });
      return;
    }
    const parsed = commandMessage().safeParse(json);
    if (parsed.success && client.user.role === 'viewer') return this.refuseViewer(client, parsed.data, reply);
    if (parsed.success) {
      const { user, from } = client;
      return this.source.dispatcher?.submit(
        { ...parsed.data, user, from, late: this.late(client, parsed.data.seenAt) },
        reply,
      );
    }
    const faults = parsed.error.issues.map(({ path, message }) => `${path.join('.') || 'message'}: ${message}`);
    const reason = `The command is malformed (${faults.join('; ')})`;
    const id = bareCommand.pick({ id: true }).safeParse(json).data?.id;
    if (id === undefined) this.send([client], { type: 'error', at: this.clock.wallMs(), reason });
    else reply({ id, status: 'refused', reason });
  }

  /** Returns whether a client may send one more message. */
  private spend({ allowance }: Client): boolean {
    const nowMs = this.clock.monotonicMs();
    const earned = ((nowMs - allowance.ms) * MESSAGES_A_SECOND) / 1000;
    Object.assign(allowance, { messages: Math.min(MESSAGES_AT_ONCE, allowance.messages + earned) - 1, ms: nowMs });
    return allowance.messages >= 0;
  }

  /** Its commands never reach the dispatcher, where enough of them would push a signaller's ids out of memory. */
  private refuseViewer(client: Client, { id, name, target }: CommandMessage, reply: Reply): void {
    const reason = roleRefusalOf(name, 'viewer') ?? 'The viewer role can change nothing';
    const nowMs = this.clock.monotonicMs();
    if (nowMs - this.viewerRefusedMs >= 1000) {
      this.viewerRefusedMs = nowMs;
      this.source.recorder.record({ type: 'declined', user: client.user.name, name, target, reason });
    }
    reply({ id, status: 'refused', reason });
  }

  /** A command is fresh if `seenAt` lies among the times lately sent on this connection, whatever the wall clock does. */
  private late(client: Client, seenAt: number): boolean {
    const times = this.recentlySent(client).map(({ at }) => at);
    return !times.some((at) => at <= seenAt && seenAt <= at + 2 * HEARTBEAT_MS);
  }

  private recentlySent({ sent }: Client): Client['sent'] {
    const oldestMs = this.clock.monotonicMs() - COMMAND_AGE_MS;
    while (sent[0] && sent[0].monotonicMs < oldestMs) sent.shift();
    return sent;
  }

  private send(clients: Iterable<Client>, message: ServerMessage): void {
    const bytes = Buffer.from(JSON.stringify(message));
    const stamp = { at: message.at, monotonicMs: this.clock.monotonicMs() };
    for (const client of clients) {
      if (client.socket.readyState !== client.socket.OPEN) continue;
      if (client.socket.bufferedAmount > client.maxBufferedBytes) client.socket.terminate();
      else {
        this.recentlySent(client).push(stamp);
        client.socket.send(bytes, TEXT);
      }
    }
  }
}
