import { Client } from '@stomp/stompjs';
import { TCPWrapper } from '@stomp/tcp-wrapper';
import { messageOf } from '../../../util/errors';
import type { Cancel, Clock } from '../../../util/time/clock';
import { readBatch } from './messages';
import type { FeedListener, FeedSource } from './source';

const FIRST_RETRY_MS = 1000;
const LAST_RETRY_MS = 300_000;
const CONNECT_MS = 10_000;
/** A connection that has lasted this long was a good one, and the next retry is a quick one again. */
const SETTLED_MS = 30_000;

export interface StompOptions {
  host: string;
  port: number;
  topic: string;
  user: string;
  password: string;
  /** Tells this subscription from any other of the same account's. */
  name: string;
  heartbeatMs: number;
}

/** ActiveMQ's words for a wrong password and for a forbidden topic, and RabbitMQ's. Trying again could lock the account. */
const REFUSAL = /password is invalid|not authori[sz]ed|authentication|SecurityException|access.refused|bad connect/i;

/** A durable subscription to a topic of a STOMP broker. */
export class StompSource implements FeedSource {
  private client: Client | undefined;
  private cancelRetry: Cancel | undefined;
  private retryMs = FIRST_RETRY_MS;

  constructor(
    private readonly options: StompOptions,
    private readonly clock: Clock,
  ) {}

  start(listener: FeedListener): void {
    const { host, port, topic, user, password, name, heartbeatMs } = this.options;
    let reason = 'connection closed';
    let connectedMs = Infinity;
    const end = (final: boolean): void => {
      if (this.client !== client) return;
      void this.stop();
      if (this.clock.monotonicMs() - connectedMs > SETTLED_MS) this.retryMs = FIRST_RETRY_MS;
      if (!final) this.cancelRetry = this.clock.after(this.retryMs, () => this.start(listener));
      this.retryMs = Math.min(LAST_RETRY_MS, this.retryMs * 2);
      listener.failed(reason, final);
    };
    const client = new Client({
      webSocketFactory: () => new TCPWrapper(host, port),
      connectHeaders: { host, login: user, passcode: password, 'client-id': `${user}-${name}` },
      heartbeatIncoming: heartbeatMs,
      heartbeatOutgoing: heartbeatMs,
      connectionTimeout: CONNECT_MS,
      discardWebsocketOnCommFailure: true,
      reconnectDelay: 0,
      onConnect: () => {
        connectedMs = this.clock.monotonicMs();
        const headers = { id: name, ack: 'client-individual', 'activemq.subscriptionName': `${user}-${name}` };
        client.subscribe(
          topic,
          (message) => {
            if (this.client !== client) return;
            listener.batch(readBatch(message.body));
            message.ack();
          },
          headers,
        );
        listener.connected();
      },
      onStompError: ({ headers, body }) => {
        const said = (headers.message ?? '').replace(/[^ -~]+/g, ' ').slice(0, 200);
        const refused = REFUSAL.test(`${said} ${body.slice(0, 200)}`);
        reason = refused
          ? 'the broker refused its credentials, so it will not try again until the server is restarted'
          : `the broker said: ${said}`;
        end(refused);
      },
      onHeartbeatLost: () => void (reason = 'its heartbeats stopped'),
      onWebSocketError: ({ message }: { message?: unknown }) =>
        void (reason =
          (message as NodeJS.ErrnoException).code === 'ECONNREFUSED' ? 'connection refused' : messageOf(message)),
      onWebSocketClose: () => end(false),
    });
    this.client = client;
    client.activate();
  }

  /** It does not unsubscribe, so the broker keeps what it misses. */
  async stop(): Promise<void> {
    const { client } = this;
    this.client = undefined;
    this.cancelRetry?.();
    await client?.deactivate({ force: true });
  }
}
