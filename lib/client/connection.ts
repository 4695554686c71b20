import { expanded } from '../railway/api/compact';
import type { SharedChange } from '../railway/api/compact';
import { serverMessage } from '../railway/api/messages';
import type { ServerMessage } from '../railway/api/messages';
import type { Cancel, Clock } from '../util/time/clock';
import type { CommandMessage, DeclinedMessage, Outcome, PresenceMessage } from '../wire/messages';
import type { Store } from './store';

/** Four missed heartbeats. */
const SILENCE_MS = 2000;
const CONNECT_MS = 5000;
const RETRY_MS = 500;
const FOUND_MS = 100;

export type Socket = Pick<WebSocket, 'send' | 'close' | 'onmessage' | 'onclose'>;

export interface ConnectionOptions {
  open(): Socket;
  clock: Clock;
  /** The connection closed, perhaps because the session has ended. */
  dropped(): void;
  /** In a cluster, resolves when there is a server to connect to. */
  find?(): Promise<void> | undefined;
  upgraded?(build: string | undefined): boolean;
  /** The server's site is not the one that this page has drawn, or its browser app is not this one. */
  outdated(): void;
}

/** The live connection and its watchdog. Anything doubtful ends the connection, and a new one starts from a snapshot. */
export class Connection {
  private socket: Socket | undefined;
  private cancelTimer: Cancel | undefined;
  private seq: number | undefined;
  /** The smallest difference seen between our clock and the server's stamps: that of a message with no delay. */
  private offsetMs = Infinity;
  private heardWallMs = 0;
  private readonly inFlight = new Map<Outcome['id'], (outcome: Outcome) => void>();

  constructor(
    private readonly store: Store,
    private readonly options: ConnectionOptions,
  ) {}

  start(): void {
    const socket = this.options.open();
    this.socket = socket;
    this.seq = undefined;
    this.offsetMs = Infinity;
    socket.onmessage = ({ data }) => this.receive(data);
    socket.onclose = () => {
      this.drop();
      this.options.dropped();
    };
    this.watch(CONNECT_MS);
  }

  stop(): void {
    this.cancelTimer?.();
    if (this.socket) {
      this.socket.onmessage = this.socket.onclose = null;
      this.socket.close();
    }
    this.socket = undefined;
  }

  /** Timers stop while a computer sleeps, but the wall clock does not. Call this before drawing after a pause. */
  checkAwake(): void {
    if (this.store.status === 'live' && this.options.clock.wallMs() - this.heardWallMs > SILENCE_MS) this.drop();
  }

  /** Sends a command now or not at all. */
  send(command: Omit<CommandMessage, 'type' | 'seenAt'>, told: (outcome: Outcome) => void): void {
    this.checkAwake();
    const seenAt = this.store.heardAt;
    if (!this.socket || this.store.status !== 'live' || seenAt === undefined) {
      return told({ id: command.id, status: 'refused', reason: 'The server is not being heard, so nothing was sent' });
    }
    this.inFlight.set(command.id, told);
    this.socket.send(JSON.stringify({ type: 'command', ...command, seenAt } satisfies CommandMessage));
  }

  declined(name: string, target: string, reason: string): void {
    if (this.store.status === 'live')
      this.socket?.send(
        JSON.stringify({ type: 'declined', name, target, reason: reason.slice(0, 1000) } satisfies DeclinedMessage),
      );
  }

  /** The browser's print dialog is about to stop this page, which has not hung. */
  printing(): void {
    if (this.store.status === 'live') this.say({ type: 'printing' });
  }

  private say(message: PresenceMessage): void {
    this.socket?.send(JSON.stringify(message));
  }

  private watch(limitMs: number): void {
    this.cancelTimer?.();
    this.cancelTimer = this.options.clock.after(limitMs, () => this.drop());
  }

  private drop(): void {
    this.stop();
    this.store.lose();
    const reason = 'Contact with the server was lost before the outcome was known. The command was not sent again';
    for (const [id, told] of this.inFlight) told({ id, status: 'failed', reason });
    this.inFlight.clear();
    const found = this.options.find?.();
    let wanted = true;
    this.cancelTimer = () => (wanted = false);
    const retry = (delayMs: number): void =>
      void (wanted && (this.cancelTimer = this.options.clock.after(delayMs, () => this.start())));
    if (found) void found.then(() => retry(FOUND_MS));
    else retry(RETRY_MS);
  }

  private receive(data: unknown): void {
    const json = parsed(data);
    // A later release's messages may be beyond this page, so its build is looked at first.
    if (json?.type === 'snapshot' && this.options.upgraded?.(json.build)) {
      this.drop();
      return this.options.outdated();
    }
    const message = json && checked(json);
    if (!message || !this.inOrder(message)) return this.drop();
    // Messages that keep coming, but late, are as stale as silence.
    const offsetMs = this.options.clock.monotonicMs() - message.at;
    this.offsetMs = Math.min(this.offsetMs, offsetMs);
    const lagMs = offsetMs - this.offsetMs;
    if (lagMs > SILENCE_MS) return this.drop();
    // Two clocks drift apart by parts in a million. Yielding 0.1 ms a message follows that, and hides no real delay.
    this.offsetMs += Math.min(lagMs, 0.1);
    if (message.type === 'snapshot' && message.revision !== this.store.layout.revision) {
      this.drop();
      return this.options.outdated();
    }

    this.watch(SILENCE_MS);
    this.heardWallMs = this.options.clock.wallMs();
    this.store.heard(message.at);
    if (message.type === 'snapshot' || message.type === 'changes') this.store.apply(message);
    // It is answered here, and not from a timer, since a browser slows the timers of a tab in the background.
    if (message.type === 'ping') this.say({ type: 'pong', seenAt: message.at });
    if (message.type === 'outcome') {
      this.inFlight.get(message.id)?.(message);
      if (message.status !== 'sent') this.inFlight.delete(message.id);
    }
  }

  private inOrder(message: ServerMessage): boolean {
    if (!('seq' in message)) return true;
    const expected =
      message.type === 'snapshot' ? message.seq : (this.seq ?? NaN) + (message.type === 'changes' ? 1 : 0);
    this.seq = message.seq;
    return message.seq === expected;
  }
}

interface Unchecked {
  type?: unknown;
  build?: string;
  alike?: SharedChange[];
}

function parsed(data: unknown): Unchecked | undefined {
  try {
    return JSON.parse(String(data)) as Unchecked;
  } catch {
    return undefined;
  }
}

function checked({ alike, ...json }: Unchecked): ServerMessage | undefined {
  try {
    return serverMessage().parse(alike ? { ...json, objects: expanded(alike) } : json);
  } catch {
    return undefined;
  }
}
