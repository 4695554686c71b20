import type { RawData, WebSocket } from 'ws';
import { ACKNOWLEDGE, roleRefusal } from '../railway/commands';
import { every } from '../time/clock';
import type { Cancel, Clock } from '../time/clock';
import { COMMAND_AGE_MS, commandMessage, declinedMessage, HEARTBEAT_MS, SIGNED_OUT } from '../wire/messages';
import type { CommandMessage, ServerMessage } from '../wire/messages';
import { mayControl } from '../wire/roles';
import type { User } from '../wire/roles';
import type { Control } from './control';
import type { Reply } from './dispatcher';

/** A client this far behind is dropped. It reconnects to a fresh snapshot, and costs the others nothing. */
const MAX_BUFFERED_BYTES = 8 * 2 ** 20;

/** A desk whose computer has died closes no socket. One that misses this many pings no longer counts as there. */
const PING_MS = 2000;
const MISSED_PINGS = 3;

export interface Caller {
  user: User;
  token: string;
  from: string;
}

interface Client extends Caller {
  socket: WebSocket;
  unanswered: number;
  /** Present while it counts as a window of a desk. */
  leave?: () => void;
  /** When each message of the last few seconds was sent to it, by both clocks. */
  sent: { at: number; monotonicMs: number }[];
}

/** The live WebSocket: a snapshot, then numbered changes and heartbeats out, and commands in. */
export class Live {
  private readonly clients = new Set<Client>();
  private readonly timers: Cancel[];
  private seq = 0;
  private viewerRefusedMs = -Infinity;

  constructor(
    private readonly control: Control,
    private readonly clock: Clock,
  ) {
    control.recorder.onChanges((changes) =>
      this.send(this.clients, { type: 'changes', at: clock.wallMs(), seq: ++this.seq, ...changes }),
    );
    this.timers = [
      every(clock, HEARTBEAT_MS, () =>
        this.send(this.clients, { type: 'heartbeat', at: clock.wallMs(), seq: this.seq }),
      ),
      every(clock, PING_MS, () => {
        for (const client of this.clients) {
          if (!mayControl(client.user.role) || client.socket.readyState !== client.socket.OPEN) continue;
          if (client.unanswered++ >= MISSED_PINGS) this.setPresent(client, false);
          client.socket.ping();
        }
      }),
    ];
  }

  get clientCount(): number {
    return this.clients.size;
  }

  accept(socket: WebSocket, caller: Caller): void {
    const { railway } = this.control;
    const client: Client = { ...caller, socket, sent: [], unanswered: 0 };
    const reply: Reply = (outcome) => this.send([client], { type: 'outcome', at: this.clock.wallMs(), ...outcome });
    // Its arrival is announced to the others, and is in its own snapshot.
    this.setPresent(client, true);
    this.clients.add(client);
    socket.on('close', () => this.drop(client));
    for (const heard of ['pong', 'message'])
      socket.on(heard, () => this.clients.has(client) && this.setPresent(client, true));
    socket.on('message', (data) => this.receive(client, data, reply));
    this.send([client], {
      type: 'snapshot',
      at: this.clock.wallMs(),
      seq: this.seq,
      revision: railway.site.revision,
      objects: railway.objects(),
      alarms: railway.alarms(),
      links: railway.links(),
      centre: railway.centre,
      berths: railway.berths.all(),
      feeds: railway.berths.feeds(),
    });
  }

  signOut(ended: (caller: Caller) => boolean): void {
    for (const client of [...this.clients].filter(ended)) {
      this.drop(client);
      client.socket.close(SIGNED_OUT, 'Signed out');
    }
  }

  close(): void {
    for (const cancel of this.timers) cancel();
    for (const { socket } of this.clients) socket.terminate();
    this.clients.clear();
  }

  private drop(client: Client): void {
    if (this.clients.delete(client)) this.setPresent(client, false);
  }

  private setPresent(client: Client, present: boolean): void {
    if (!mayControl(client.user.role)) return;
    if (present) {
      client.unanswered = 0;
      client.leave ??= this.control.areas.arrive(client.user.name);
      return;
    }
    const { leave } = client;
    client.leave = undefined;
    leave?.();
  }

  private receive(client: Client, data: RawData, reply: Reply): void {
    if (!this.clients.has(client)) return;
    let json: unknown;
    try {
      json = JSON.parse((data as Buffer).toString());
    } catch {
      return this.send([client], { type: 'error', at: this.clock.wallMs(), reason: 'The message is not JSON' });
    }
    const declined = declinedMessage.safeParse(json).data;
    if (declined) {
      if (mayControl(client.user.role)) this.control.recorder.record({ ...declined, user: client.user.name });
      return;
    }
    const parsed = commandMessage.safeParse(json);
    if (parsed.success && client.user.role === 'viewer') return this.refuseViewer(client, parsed.data, reply);
    if (parsed.success) {
      const { user, from } = client;
      return this.control.dispatcher.submit(
        { ...parsed.data, user, from, late: this.late(client, parsed.data.seenAt) },
        reply,
      );
    }
    const faults = parsed.error.issues.map(({ path, message }) => `${path.join('.') || 'message'}: ${message}`);
    const reason = `The command is malformed (${faults.join('; ')})`;
    const id = commandMessage.pick({ id: true }).safeParse(json).data?.id;
    if (id === undefined) this.send([client], { type: 'error', at: this.clock.wallMs(), reason });
    else reply({ id, status: 'refused', reason });
  }

  /** Its commands never reach the dispatcher, where enough of them would push a signaller's ids out of memory. */
  private refuseViewer(client: Client, { id, name, target }: CommandMessage, reply: Reply): void {
    const reason = name === ACKNOWLEDGE ? 'The viewer role cannot acknowledge alarms' : (roleRefusal('viewer') ?? '');
    const nowMs = this.clock.monotonicMs();
    if (nowMs - this.viewerRefusedMs >= 1000) {
      this.viewerRefusedMs = nowMs;
      this.control.recorder.record({ type: 'declined', user: client.user.name, name, target, reason });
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
    const text = JSON.stringify(message);
    const stamp = { at: message.at, monotonicMs: this.clock.monotonicMs() };
    for (const client of clients) {
      if (client.socket.readyState !== client.socket.OPEN) continue;
      if (client.socket.bufferedAmount > MAX_BUFFERED_BYTES) client.socket.terminate();
      else {
        this.recentlySent(client).push(stamp);
        client.socket.send(text);
      }
    }
  }
}
