import type { NatsConnection } from '@nats-io/transport-node';
import type { RecordedBlock } from '../../railway/views';
import type { ServerOptions } from '../active-server';
import type { Listener } from '../http/listeners';
import type { DataFolder } from '../storage/data-folder';
import type { JournalStream } from './journal-stream';
import type { NatsSettings } from './nats';
import type { NodeConnections } from './node-connections';
import type { NodeSwitcher } from './node-switcher';

export interface ClusterSettings {
  nats: NatsSettings;
  name?: string;
  /** Where browsers reach this server, if that is not where it listens. */
  url?: string;
  viewer: boolean;
  /** Its own journal is to become the cluster's. */
  rejoin: boolean;
}

/** The state that one Signaldesk server keeps through all its changes of role. It is not a node of NATS. */
export interface ClusterNode {
  options: ServerOptions;
  data: DataFolder;
  listener: Listener;
  own: { name: string; url: string; revision: string };
  /** The URLs of the servers that can be active, as last heard. */
  peers: string[];
  /** Blocks that it has had to set aside, and of which no active server has been told. */
  unreportedBlocks: RecordedBlock[];
  /** When it last heard an active server, or was one. */
  lastActiveMs?: number;
  /** Aborted when the server is to stop. */
  stopSignal: AbortSignal;
  /** Tells the operator, unless that is what they were told last. */
  say(text: string): void;
}

export interface Connected {
  /** For the lease and the stream. It moves from node to node. */
  nats: NatsConnection;
  nodes: NodeConnections;
  stream: JournalStream;
  nodeSwitcher: NodeSwitcher;
}
