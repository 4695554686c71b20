/** One server of a cluster, from its start to its end. */
import { once } from 'node:events';
import type { Driver } from '../../field/drivers/driver';
import { loadDrivers } from '../../field/drivers/load';
import type { ReplicaStatus } from '../../journal/replica';
import { JournalThread } from '../../journal/thread';
import { compiled } from '../../railway/compiled';
import { InputError, messageOf } from '../../util/errors';
import { pause, systemClock as clock } from '../../util/time/clock';
import type { ServerOptions } from '../active-server';
import { openFeatures } from '../feature';
import { Listener } from '../http/listeners';
import { openDataFolder } from '../storage/data-folder';
import { beActive } from './active';
import type { ActivePeriod, Ending } from './active';
import { CheckpointPacker } from './checkpoint-packer';
import { JournalStream } from './journal-stream';
import type { ClusterNode, ClusterSettings, Connected } from './cluster-node';
import { nameFromUrl } from './hello';
import { Lease, openKey } from './lease';
import { LoneServerProbe } from './lone-server-probe';
import { connectTo, IMPORTED_API, managerOf, ensureStreams, tryConnecting } from './nats';
import { findPeer, peersIn } from './peers';
import { NodeConnections } from './node-connections';
import { NodeSwitcher } from './node-switcher';
import { serveStandby, Standby } from './standby';
import { continueJournal, replaceJournal } from './takeover';
import { LONG_TERM_MS } from './terms';
import { Viewer } from './viewer';

const RETRY_MS = 500;

/** Tries until it works. Resolves to nothing if the server is stopped first. */
async function retryUntilStopped<T>(node: ClusterNode, action: () => Promise<T>): Promise<T | undefined> {
  for (; !node.stopSignal.aborted; await pause(clock, RETRY_MS)) {
    try {
      return await action();
    } catch (error) {
      if (error instanceof InputError) throw error;
      node.say(`Waiting for NATS: ${messageOf(error)}`);
    }
  }
  return undefined;
}

/** Connects for as long as `action` takes, unless the server is stopped first. */
async function onNats(
  node: ClusterNode,
  settings: ClusterSettings,
  action: (connected: Connected) => Promise<void>,
): Promise<void> {
  const { own, stopSignal } = node;
  await retryUntilStopped(node, () => tryConnecting(settings.nats, own.name));
  if (stopSignal.aborted) return;
  const nats = await Promise.race([
    connectTo(settings.nats, own.name),
    once(stopSignal, 'abort').then(() => undefined),
  ]);
  if (!nats) return;
  const nodeSwitcher = new NodeSwitcher(nats, clock);
  // Nothing waits for a viewer server's hello.
  const nodes = new NodeConnections(
    nats,
    settings.viewer ? { ...settings.nats, servers: [] } : settings.nats,
    own.name,
    clock,
  );
  try {
    const imported = settings.viewer ? await managerOf(nats, { apiPrefix: IMPORTED_API }) : undefined;
    await action({ nats, nodes, nodeSwitcher, stream: new JournalStream(await managerOf(nats), clock, imported) });
  } finally {
    nodeSwitcher.stop();
    await Promise.all([nats.close(), nodes.close()]);
  }
}

function newActivePeriod(stopSignal: AbortSignal): ActivePeriod & { over: boolean; close(): void } {
  let resolve: (ending: Ending) => void;
  const stop = (): void => period.end({ why: 'the server is stopping' });
  const period = {
    over: false,
    ended: new Promise<Ending>((given) => (resolve = given)),
    end: (ending: Ending) => ((period.over = true), resolve(ending)),
    close: () => stopSignal.removeEventListener('abort', stop),
  };
  stopSignal.addEventListener('abort', stop);
  return period;
}

/** Whether this server's journal is to replace the cluster's. A `--rejoin` that was left in a service file is ignored. */
async function replacesJournal(
  node: ClusterNode,
  { stream }: Connected,
  { position, alone, head }: ReplicaStatus,
  rejoin: boolean,
): Promise<boolean> {
  const held = typeof (await retryUntilStopped(node, () => stream.last()))?.label?.checkpoint === 'number';
  const { folder } = node.data;
  if (!position && head > 0 && held && !rejoin)
    throw new InputError(
      `The cluster has a journal, and the one in ${folder} is not part of it. To follow the cluster, give this server an empty data folder. To put this journal in its place, stop the other servers, and give --rejoin.`,
    );
  if (position && !alone && held && rejoin) node.say('This server is in the cluster already, so --rejoin is ignored.');
  return position ? rejoin && (alone || !held) : head > 0;
}

/** Stands by, takes over, stands down, and so on, until it is stopped. */
async function alternateRoles(
  node: ClusterNode,
  connected: Connected,
  standby: Standby,
  lease: Lease,
  drivers: ReadonlyMap<string, Driver>,
  rejoin: boolean,
): Promise<void> {
  const { stream } = connected;
  // These are made now, so that a takeover need not.
  const packer = new CheckpointPacker(node.options.site);
  compiled(node.options.site);
  for (let joined = false; !node.stopSignal.aborted;) {
    const [disk, period] = [new JournalThread(node.data.journalPath), newActivePeriod(node.stopSignal)];
    const lost = (why: string): void => period.end({ why, lost: true });
    let ending: Ending | undefined;
    try {
      const standing = await disk.thread.call('standing');
      const claims: boolean = !joined && (await replacesJournal(node, connected, standing, rejoin));
      const taken = claims ? await standby.claim(!standing.position, lost) : await standby.follow(disk, lost);
      if (!taken) return;
      joined ||= !claims;
      const limitMs = clock.monotonicMs() + LONG_TERM_MS;
      const wanted = (): boolean => !period.over && lease.held && clock.monotonicMs() < limitMs;
      const start = await (
        taken === true ? replaceJournal(node, stream, disk, wanted) : continueJournal(node, stream, disk, taken, wanted)
      ).catch(async (error: unknown) => {
        await lease.release();
        if (error instanceof InputError) throw error;
        node.say(`Could not take over: ${messageOf(error)}`);
      });
      if (!start) {
        await pause(clock, RETRY_MS);
        continue;
      }
      joined = true;
      ending = await beActive(node, connected, {
        lease,
        disk,
        drivers,
        packer,
        start,
        period,
        rejoined: claims && rejoin,
      });
      node.say(`No longer active: ${ending.why}`);
      await lease.release(ending.to);
    } finally {
      period.close();
      if (!ending) await disk.close();
    }
    if (!node.stopSignal.aborted) await serveStandby(node, () => standby.activeUrl);
  }
}

/** Resolves once `life` has been aborted and the server has stopped. It rejects for what only a person can mend. */
export async function runMember(
  given: ServerOptions,
  settings: ClusterSettings,
  stopSignal: AbortSignal,
  tell: (text: string) => void,
): Promise<void> {
  const { site, dataFolder } = given;
  const drivers = settings.viewer ? new Map<string, Driver>() : await loadDrivers(site);
  if (!settings.viewer) await openFeatures(site, clock);
  const [data, { alone, position, head, known }] = openDataFolder(dataFolder, site, undefined, (store) => ({
    ...store.standing(),
    known: settings.viewer ? [] : peersIn({ servers: store.servers() }),
  }));
  if (settings.viewer && (alone || (!position && head > 0)))
    throw new InputError(`${dataFolder} has a journal of its own. Give a viewer server an empty data folder.`);
  if (alone && !settings.rejoin)
    throw new InputError(
      `${dataFolder} has been run alone. To make its journal the cluster's, keep the other servers stopped, and give --rejoin. To follow the cluster instead, and lose all that was done alone, blocks included, give this server an empty data folder.`,
    );
  given.keepSite?.();
  let said = '';
  const node: ClusterNode = {
    options: settings.viewer ? given : { ...given, peers: () => node.peers },
    data,
    listener: new Listener(given, given.pagesFolder),
    own: { name: '', url: '', revision: site.revision },
    peers: [],
    unreportedBlocks: [],
    stopSignal,
    say: (text) => void (text === said || tell((said = text))),
  };
  const viewer = settings.viewer ? new Viewer(node) : undefined;
  const roles: { standby?: Standby; lease?: Lease } = {};
  await (viewer
    ? node.listener.serve(given, (app) => viewer.addRoutes(app))
    : serveStandby(node, () => roles.standby?.activeUrl));
  const url = settings.url ?? node.listener.url;
  node.own = { ...node.own, url, name: settings.name ?? nameFromUrl(url) };
  node.say(`Server ${node.own.name} is listening at ${url}`);

  const others = (): string[] => (node.peers.length > 0 ? node.peers : known).filter((each) => each !== url);
  // A viewer server never takes over, so it has no need to know of a lone one.
  const probe = viewer
    ? undefined
    : new LoneServerProbe({
        anyActive: () => Boolean(roles.lease?.held || roles.standby?.hearsActive),
        find: () => findPeer(others(), site.name, (cluster) => !cluster),
        say: (text) => node.say(text),
        clock,
      });
  try {
    await onNats(node, settings, async (connected) => {
      if (!probe) return viewer?.follow(connected);
      await retryUntilStopped(node, () => ensureStreams(connected.nats));
      roles.lease = new Lease(
        await openKey(connected.nats, () => connected.nodeSwitcher.gotThrough()),
        node.own,
        clock,
      );
      roles.standby = new Standby(node, connected, roles.lease, probe);
      await alternateRoles(node, connected, roles.standby, roles.lease, drivers, settings.rejoin);
    });
  } finally {
    probe?.stop();
    await Promise.all([node.listener.close(), viewer?.close()]);
    await data.close();
  }
}
