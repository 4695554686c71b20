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

export interface Caller {
  user: User;
  token: string;
  from: string;
}

interface Client extends Caller {
  socket: WebSocket;
  /** When each message of the last few seconds was sent to it, by both clocks. */
  sent: { at: number; monotonicMs: number }[];
}

/** The live WebSocket: a snapshot, then numbered changes and heartbeats out, and commands in. */
export class Live {
  private readonly clients = new Set<Client>();
  private readonly cancelHeartbeat: Cancel;
  private seq = 0;
  private viewerRefusedMs = -Infinity;

  constructor(
    private readonly control: Control,
    private readonly clock: Clock,
  ) {
    control.recorder.onChanges((changes) =>
      this.send(this.clients, { type: 'changes', at: clock.wallMs(), seq: ++this.seq, ...changes }),
    );
    this.cancelHeartbeat = every(clock, HEARTBEAT_MS, () =>
      this.send(this.clients, { type: 'heartbeat', at: clock.wallMs(), seq: this.seq }),
    );
  }

  get clientCount(): number {
    return this.clients.size;
  }

  accept(socket: WebSocket, caller: Caller): void {
    const { railway } = this.control;
    const client: Client = { ...caller, socket, sent: [] };
    const reply: Reply = (outcome) => this.send([client], { type: 'outcome', at: this.clock.wallMs(), ...outcome });
    this.clients.add(client);
    socket.on('close', () => this.clients.delete(client));
    socket.on('message', (data) => this.receive(client, data, reply));
    this.send([client], {
      type: 'snapshot',
      at: this.clock.wallMs(),
      seq: this.seq,
      revision: railway.site.revision,
      objects: railway.objects(),
      alarms: railway.alarms(),
      links: railway.links(),
    });
  }

  signOut(token: string): void {
    for (const client of this.clients) {
      if (client.token !== token) continue;
      this.clients.delete(client);
      client.socket.close(SIGNED_OUT, 'Signed out');
    }
  }

  close(): void {
    this.cancelHeartbeat();
    for (const { socket } of this.clients) socket.terminate();
    this.clients.clear();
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
