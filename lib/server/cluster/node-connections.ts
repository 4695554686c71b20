/**
 * A connection to each NATS node, for the plain messages between servers. Each goes through every node at once, so the loss
 * of any one delays nothing.
 */
import { once } from 'node:events';
import { connect } from 'node:net';
import type { Msg, NatsConnection, Payload, Subscription } from '@nats-io/transport-node';
import { pause } from '../../util/time/clock';
import type { Cancel, Clock } from '../../util/time/clock';
import { connectToNode, REPLICAS, REQUEST_MS } from './nats';
import type { NatsSettings } from './nats';

const REDIAL_MS = 500;

interface NodeLink {
  address: string;
  /** Its own name, once it has been reached. */
  name?: string;
  nats?: NatsConnection;
}

/** Whether a node says anything. The library leaves a socket open for every try at one that is frozen. */
async function greets(address: string): Promise<boolean> {
  const { hostname, port } = new URL(`nats://${address}`);
  const socket = connect({ host: hostname.replace(/^\[|\]$/g, ''), port: Number(port || 4222) });
  try {
    await once(socket, 'data', { signal: AbortSignal.timeout(REQUEST_MS) });
    return true;
  } catch {
    return false;
  } finally {
    socket.on('error', () => undefined).destroy();
  }
}

export class NodeConnections {
  private readonly links: NodeLink[];
  private readonly subscribers = new Set<(nats: NatsConnection) => void>();
  private closed = false;

  /** `roaming` is the connection that moves from node to node. It is the only one if `settings` has no servers. */
  constructor(
    private readonly roaming: NatsConnection,
    private readonly settings: NatsSettings,
    private readonly name: string,
    private readonly clock: Clock,
  ) {
    this.links = [...new Set(settings.servers)].map((address) => ({ address }));
    for (const link of this.links) void this.keep(link);
  }

  /** Whether it has been told of every node, and not only of a name that stands for them all. */
  get everyNode(): boolean {
    return this.links.length >= REPLICAS;
  }

  get nodes(): { address: string; name?: string; reached: boolean }[] {
    return this.links.map(({ address, name, nats }) => ({ address, name, reached: nats !== undefined }));
  }

  /** Resolves to the first answer. Whoever is asked may hear it several times. */
  request(subject: string, data: Payload): Promise<Msg> {
    return Promise.any(
      this.open.map(async (nats) => nats.request(this.through(nats, subject), data, { timeout: REQUEST_MS })),
    );
  }

  subscribe(subject: string, heard: (message: Msg) => void): Cancel {
    let subscriptions: Subscription[] = [];
    const subscribe = (nats: NatsConnection): void => {
      const added = nats.subscribe(this.through(nats, subject), {
        callback: (error, message) => void (error ?? heard(message)),
      });
      subscriptions = [...subscriptions.filter((each) => !each.isClosed()), added];
    };
    this.open.forEach(subscribe);
    this.subscribers.add(subscribe);
    return () => {
      this.subscribers.delete(subscribe);
      for (const each of subscriptions) each.unsubscribe();
    };
  }

  async close(): Promise<void> {
    this.closed = true;
    await Promise.all(this.links.flatMap(({ nats }) => nats?.close() ?? []));
  }

  /** Each node has its own subject, so that a message stays within it. A queue group will not do: NATS may choose the member on a lost node. */
  private through(nats: NatsConnection, subject: string): string {
    return nats === this.roaming ? subject : `${subject}.${nats.info?.server_id}`;
  }

  private get open(): NatsConnection[] {
    return [this.roaming, ...this.links.flatMap(({ nats }) => nats ?? [])].filter((nats) => !nats.isClosed());
  }

  private async keep(link: NodeLink): Promise<void> {
    for (let failed = false; !this.closed; await pause(this.clock, REDIAL_MS)) {
      if (failed && !(await greets(link.address))) continue;
      const nats = await connectToNode(this.settings, link.address, this.name).catch(() => undefined);
      failed = !nats;
      if (!nats) continue;
      if (this.closed) return nats.close();
      Object.assign(link, { nats, name: nats.info?.server_name });
      if (!nats.isClosed()) for (const subscribe of this.subscribers) subscribe(nats);
      await nats.closed();
      link.nats = undefined;
    }
  }
}

/** Answers a request, unless its connection has closed meanwhile. */
export function respond(message: Msg, text: string): void {
  // The answer goes out under our own credentials, so the asker must not choose just any subject for it.
  if (!/^(_INBOX|_R_)\./.test(message.reply ?? '')) return;
  try {
    message.respond(text);
  } catch {
    // The asker has sent it through the other nodes too.
  }
}
