/** How the NATS nodes stand, as the active server sees them. */
import type { NatsConnection } from '@nats-io/transport-node';
import type { NodeView } from '../../wire/servers';
import { nodesKeepingUp, REPLICAS } from './nats';
import type { NodeConnections } from './node-connections';

export class NodeList {
  /** As NATS last said. It can say nothing while two nodes are lost. */
  private keepingUp = new Map<string, boolean>();

  constructor(
    private readonly nats: NatsConnection,
    private readonly connections: Pick<NodeConnections, 'nodes'>,
  ) {}

  async ask(): Promise<void> {
    this.keepingUp = await nodesKeepingUp(this.nats).catch(() => this.keepingUp);
  }

  views(): NodeView[] {
    const statuses = new Map<string, NodeView['status']>();
    for (const [name, well] of this.keepingUp) statuses.set(name, well ? 'ready' : 'behind');
    const { nodes } = this.connections;
    for (const { name, reached } of nodes)
      if (name !== undefined) statuses.set(name, reached ? (statuses.get(name) ?? 'ready') : 'unreached');
    // A node that has never answered is known by its address, unless NATS has named it as one that is behind.
    const unnamed = nodes.filter(({ name }) => name === undefined);
    const named = [...statuses].filter(
      ([name, status]) => status === 'behind' && !nodes.some((it) => it.name === name),
    );
    if (statuses.size < REPLICAS || named.length < unnamed.length)
      for (const { address } of unnamed) statuses.set(address, 'unreached');
    else if (unnamed.length > 0) for (const [name] of named) statuses.set(name, 'unreached');
    return [...statuses].map(([name, status]) => ({ name, status })).sort((a, b) => a.name.localeCompare(b.name));
  }
}
