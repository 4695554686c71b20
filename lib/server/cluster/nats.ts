/** The connection to NATS, and what we keep there. docs/operator/cluster.md lists the permissions that these names need. */
import { checkServerIdentity } from 'node:tls';
import type { ConnectionOptions as TlsConnectionOptions } from 'node:tls';
import { jetstreamManager, JetStreamApiCodes, JetStreamApiError, StorageType } from '@nats-io/jetstream';
import type { JetStreamManager, JetStreamManagerOptions } from '@nats-io/jetstream';
import { Kvm } from '@nats-io/kv';
import { AuthorizationError, connect, credsAuthenticator, RequestError } from '@nats-io/transport-node';
import type { ConnectionOptions, MsgHdrs, NatsConnection, Payload, TlsOptions } from '@nats-io/transport-node';
import { InputError, messageOf } from '../../util/errors';

export const BUCKET = 'signaldesk';
const BUCKET_STREAM = `KV_${BUCKET}`;
export const STREAM = 'signaldesk-journal';
export const SUBJECT = 'signaldesk.journal';
export const HELLO = 'signaldesk.hello';
export const DIRECT = 'signaldesk.direct';
/** Under this, a viewer server's own NATS account imports the reading of the stream. */
export const IMPORTED_API = 'signaldesk.api';
export const REPLICAS = 3;
/** The most that a bucket keeps. The lease is its latest value that is not void. */
export const HISTORY = 64;
const MAX_LAG = 20;
const STREAM_BYTES = 512 * 2 ** 20;
/** A request that meets an election is never answered, so it is soon made again. */
export const REQUEST_MS = 1000;

/** It asks NATS nothing until it is used, so it can be made during an election. */
export const managerOf = (nats: NatsConnection, more: JetStreamManagerOptions = {}): Promise<JetStreamManager> =>
  jetstreamManager(nats, { checkAPI: false, timeout: REQUEST_MS, ...more });

export interface NatsSettings {
  servers: string[];
  tls: boolean;
  user?: string;
  pass?: string;
  creds?: Buffer;
}

/** The library checks a node that is given by IP address against "localhost". It does not say which it dialled, so any of ours will do. */
function namingOneOf(servers: readonly string[]): TlsOptions & Pick<TlsConnectionOptions, 'checkServerIdentity'> {
  const hosts = servers.map((each) => each.replace(/:\d+$/, '').replace(/^\[|\]$/g, ''));
  return {
    checkServerIdentity: (_, certificate) =>
      hosts.some((host) => !checkServerIdentity(host, certificate))
        ? undefined
        : new Error(`its certificate names none of ${[...new Set(hosts)].join(', ')}`),
  };
}

const accessOf = ({ servers, tls, user, pass, creds }: NatsSettings, name: string): ConnectionOptions => ({
  servers,
  name,
  user,
  pass,
  authenticator: creds && credsAuthenticator(creds),
  tls: tls ? namingOneOf(servers) : undefined,
  // The library would ask DNS before the hosts file, and so wait for a name server that is down.
  resolve: false,
  timeout: REQUEST_MS,
  // A frozen node closes no socket. It is left within 2 s.
  pingInterval: 500,
  maxPingOut: 3,
  noAsyncTraces: true,
});

/** The library would not look at them until it had reached NATS, and then only to try again. */
export function checkedCreds(creds: Buffer): Buffer {
  try {
    credsAuthenticator(creds)('nonce');
    return creds;
  } catch {
    throw new InputError('it is not a NATS credentials file, with a user JWT and an NKey seed');
  }
}

/** Throws unless NATS can be reached, and takes our credentials. */
export async function tryConnecting(settings: NatsSettings, name: string): Promise<void> {
  try {
    await (await connect({ ...accessOf(settings, name), reconnect: false })).close();
  } catch (error) {
    if (/self.signed|unable to (verify|get)/.test(messageOf(error)))
      throw new Error(
        `its certificate is not trusted (${messageOf(error)}). Name its authority in NODE_EXTRA_CA_CERTS`,
        { cause: error },
      );
    if (!settings.tls && /altnames/.test(messageOf(error)))
      throw new Error('it insists on TLS. Use tls:// in --cluster', { cause: error });
    if (!(error instanceof AuthorizationError)) throw error;
    const source = settings.creds
      ? 'the file in SIGNALDESK_NATS_CREDS'
      : 'SIGNALDESK_NATS_USER and SIGNALDESK_NATS_PASSWORD';
    throw new InputError(`NATS refuses our credentials (${messageOf(error)}). Check ${source}.`);
  }
}

/** A connection that mends itself. It must not be allowed to fail, since one that did would go on dialling unseen. */
export const connectTo = (settings: NatsSettings, name: string): Promise<NatsConnection> =>
  connect({
    ...accessOf(settings, name),
    waitOnFirstConnect: true,
    maxReconnectAttempts: -1,
    reconnectTimeWait: 250,
    ignoreAuthErrorAbort: true,
  });

/** A connection to one node, which closes when that node is lost. */
export const connectToNode = (settings: NatsSettings, server: string, name: string): Promise<NatsConnection> =>
  connect({ ...accessOf(settings, name), servers: [server], reconnect: false, ignoreClusterUpdates: true });

class Overtaken extends Error {}

/**
 * Whether a write that was meant to follow the message `after` is void. NATS 2.9 checks that condition before it orders the write,
 * so writes that race, or a write and its retries, can all be stored. The first counts, and every reader passes over the others.
 */
export const isVoid = (seq: number, after: number | undefined): boolean => after !== undefined && seq !== after + 1;

/**
 * Resolves to the write's place, unless it is refused or void. Its content must say `after` too. Add no condition that NATS 2.9 checks
 * after ordering a write (the stream's sequence, a message id, or a subject's sequence of 0): once its replicas disagree about one such
 * write, as they can after a node's return, one of them silently drops every later write, and may then be elected.
 */
export async function writeAfter(
  manager: JetStreamManager,
  subject: string,
  after: number,
  data: Payload,
  headers?: MsgHdrs,
): Promise<number> {
  const expect = after > 0 ? { lastSubjectSequence: after } : {};
  const { seq } = await manager.jetstream().publish(subject, data, { headers, expect });
  if (isVoid(seq, after)) throw new Overtaken('another write came first');
  return seq;
}

/** From NATS 2.11: a write was refused since another for the same place is still being agreed. That one may be our own last try. */
export const isRacing = (error: unknown): boolean =>
  error instanceof JetStreamApiError && error.code === JetStreamApiCodes.StreamWrongLastSequenceUnknown;

/** Whether a write does not count because another came first. */
export const isConflict = (error: unknown): boolean =>
  error instanceof Overtaken ||
  isRacing(error) ||
  (error instanceof JetStreamApiError && error.code === JetStreamApiCodes.StreamWrongLastSequence);

export const reachedNobody = (error: unknown): boolean =>
  error instanceof Error && error.cause instanceof RequestError && error.cause.isNoResponders();

export const isMissing = (error: unknown): boolean =>
  error instanceof JetStreamApiError && error.code === JetStreamApiCodes.StreamNotFound;

/** Makes the lease's bucket and the journal's stream, unless they are there. */
export async function ensureStreams(nats: NatsConnection): Promise<void> {
  const manager = await managerOf(nats, { timeout: 5 * REQUEST_MS });
  await manager.streams.info(STREAM).catch((error: unknown) => {
    if (/not enabled for account/.test(messageOf(error)))
      throw new InputError("This NATS user's account has no JetStream. Give the control user, or add --viewer.");
    if (!isMissing(error)) throw error;
    return manager.streams.add({
      name: STREAM,
      subjects: [SUBJECT],
      storage: StorageType.File,
      num_replicas: REPLICAS,
      max_bytes: STREAM_BYTES,
    });
  });
  // Direct reads could come from a replica that is behind.
  await new Kvm(manager.jetstream()).create(BUCKET, { replicas: REPLICAS, history: HISTORY, allow_direct: false });
  // With a shorter history, a void write would push the lease out.
  const { config } = await manager.streams.info(BUCKET_STREAM);
  if (config.max_msgs_per_subject !== HISTORY)
    await manager.streams.update(BUCKET_STREAM, { max_msgs_per_subject: HISTORY });
}

/** Whether these credentials reach more of JetStream than a viewer server needs. */
export async function hasWiderAccess(nats: NatsConnection): Promise<boolean> {
  const manager = await managerOf(nats);
  return manager.streams.info(STREAM).then(() => true, isMissing);
}

/** The nodes that should hold the journal and the lease, and whether each is keeping up. */
export async function nodesKeepingUp(nats: NatsConnection): Promise<Map<string, boolean>> {
  const manager = await managerOf(nats);
  const streams = await Promise.all([STREAM, BUCKET_STREAM].map((name) => manager.streams.info(name)));
  // With no leader, a node that answers knows nothing of the others.
  if (streams.some(({ cluster }) => !cluster?.leader)) throw new Error('NATS has no leader');
  const nodes = new Map(streams.map(({ cluster }) => [cluster?.leader ?? '', true]));
  for (const { name, offline, active, lag } of streams.flatMap(({ cluster }) => cluster?.replicas ?? []))
    nodes.set(name, nodes.get(name) !== false && !(offline || active > 5e9 || active === 0 || lag > MAX_LAG));
  return nodes;
}
