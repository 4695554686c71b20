/** The connection to NATS, and what we keep there. docs/cluster.md lists the permissions that these names need. */
import { jetstreamManager, JetStreamApiCodes, JetStreamApiError, StorageType } from '@nats-io/jetstream';
import type { JetStreamPublishOptions } from '@nats-io/jetstream';
import { Kvm } from '@nats-io/kv';
import { AuthorizationError, connect, credsAuthenticator } from '@nats-io/transport-node';
import type { ConnectionOptions, NatsConnection } from '@nats-io/transport-node';
import { InputError, messageOf } from '../../errors';

export const BUCKET = 'signaldesk';
export const STREAM = 'signaldesk-journal';
export const SUBJECT = 'signaldesk.journal';
export const HELLO = 'signaldesk.hello';
/** Under this, a viewer server's own NATS account imports the reading of the stream. */
export const IMPORTED_API = 'signaldesk.api';
const REPLICAS = 3;
const STREAM_BYTES = 512 * 2 ** 20;
/** A request that meets an election is never answered, so it is soon made again. */
export const REQUEST_MS = 1000;

export interface NatsSettings {
  servers: string[];
  tls: boolean;
  user?: string;
  pass?: string;
  creds?: Buffer;
}

const accessOf = ({ servers, tls, user, pass, creds }: NatsSettings, name: string): ConnectionOptions => ({
  servers,
  name,
  user,
  pass,
  authenticator: creds && credsAuthenticator(creds),
  tls: tls ? {} : undefined,
  timeout: REQUEST_MS,
});

/** Throws unless NATS can be reached, and takes our credentials. */
export async function tryConnecting(settings: NatsSettings, name: string): Promise<void> {
  try {
    await (await connect({ ...accessOf(settings, name), reconnect: false })).close();
  } catch (error) {
    if (!(error instanceof AuthorizationError)) throw error;
    throw new InputError(
      `NATS refuses our credentials (${messageOf(error)}). Check SIGNALDESK_NATS_USER and SIGNALDESK_NATS_PASSWORD.`,
    );
  }
}

/** A connection that mends itself. It must not be allowed to fail, since one that did would go on dialling unseen. */
export const connectTo = (settings: NatsSettings, name: string): Promise<NatsConnection> =>
  connect({
    ...accessOf(settings, name),
    waitOnFirstConnect: true,
    // A frozen node closes no socket. It is left within 2 s.
    pingInterval: 500,
    maxPingOut: 3,
    maxReconnectAttempts: -1,
    reconnectTimeWait: 250,
    ignoreAuthErrorAbort: true,
    noAsyncTraces: true,
  });

/**
 * The condition that a write comes straight after its subject's message `last`, or any later of an `otherSubject`. NATS 2.9.10 checks the subject's
 * sequence, which is all that its key-value client sends, before the write is ordered, so writes that race can all pass. It
 * checks the stream's sequence afterwards, but not against 0.
 */
export const straightAfter = (last: number, otherSubject = 0): Partial<JetStreamPublishOptions> => ({
  expect: { lastSubjectSequence: last, ...(last > 0 && { lastSequence: Math.max(last, otherSubject) }) },
});

/** Whether a write was refused because somebody else's came first. */
export const isConflict = (error: unknown): boolean =>
  error instanceof JetStreamApiError && error.code === JetStreamApiCodes.StreamWrongLastSequence;

export const isMissing = (error: unknown): boolean =>
  error instanceof JetStreamApiError && error.code === JetStreamApiCodes.StreamNotFound;

/** Makes the lease's bucket and the journal's stream, unless they are there. */
export async function provide(nats: NatsConnection): Promise<void> {
  const manager = await jetstreamManager(nats, { checkAPI: false, timeout: 5 * REQUEST_MS });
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
  await new Kvm(manager.jetstream()).create(BUCKET, { replicas: REPLICAS, history: 1, allow_direct: false });
}

/** Whether these credentials reach more of JetStream than a viewer server needs. */
export async function reachesMore(nats: NatsConnection): Promise<boolean> {
  const manager = await jetstreamManager(nats, { checkAPI: false, timeout: REQUEST_MS });
  return manager.streams.info(STREAM).then(() => true, isMissing);
}

/** The nodes that should hold the journal and are not keeping up. */
export async function lostNodes(nats: NatsConnection): Promise<string[]> {
  const manager = await jetstreamManager(nats, { checkAPI: false, timeout: REQUEST_MS });
  const { cluster } = await manager.streams.info(STREAM);
  return (cluster?.replicas ?? []).flatMap(({ name, offline, active }) =>
    offline || active > 5e9 || active === 0 ? name : [],
  );
}
