/** One server of a cluster, from its start to its end. */
import { once } from 'node:events';
import { jetstreamManager } from '@nats-io/jetstream';
import { InputError, messageOf } from '../../errors';
import type { Driver } from '../../field/drivers/driver';
import { loadDrivers } from '../../field/drivers/load';
import type { Standing } from '../../journal/replica';
import { JournalThread } from '../../journal/thread';
import { pause, systemClock as clock } from '../../time/clock';
import { openDataFolder } from '../data-folder';
import { openFeeds } from '../describer/feed';
import { Listener } from '../listeners';
import { findPeer, peersIn } from '../peers';
import type { ServerOptions } from '../working';
import { beActive } from './active';
import type { Ending, Spell } from './active';
import { Bundles } from './bundles';
import { nameFromUrl } from './hello';
import { Lease, LEASE_MS, openKey } from './lease';
import { Lookout } from './lookout';
import { connectTo, IMPORTED_API, provide, REQUEST_MS, tryConnecting } from './nats';
import { Roaming } from './roaming';
import type { ClusterSettings, Connected, Seat } from './seat';
import { serveStandby, Standby } from './standby';
import { succeed, supersede } from './takeover';
import { Viewer } from './viewer';

const RETRY_MS = 500;

/** Tries until it works. Resolves to nothing if the server is stopped first. */
async function persist<T>(seat: Seat, action: () => Promise<T>): Promise<T | undefined> {
  for (; !seat.life.aborted; await pause(clock, RETRY_MS)) {
    try {
      return await action();
    } catch (error) {
      if (error instanceof InputError) throw error;
      seat.say(`Waiting for NATS: ${messageOf(error)}`);
    }
  }
  return undefined;
}

/** Connects for as long as `action` takes, unless the server is stopped first. */
async function onNats(
  seat: Seat,
  settings: ClusterSettings,
  action: (connected: Connected) => Promise<void>,
): Promise<void> {
  const { own, life } = seat;
  await persist(seat, () => tryConnecting(settings.nats, own.name));
  if (life.aborted) return;
  const nats = await Promise.race([connectTo(settings.nats, own.name), once(life, 'abort').then(() => undefined)]);
  if (!nats) return;
  const roaming = new Roaming(nats, clock);
  const managerAt = (apiPrefix?: string) =>
    jetstreamManager(nats, { checkAPI: false, timeout: REQUEST_MS, ...(apiPrefix && { apiPrefix }) });
  try {
    const imported = settings.viewer ? await managerAt(IMPORTED_API) : undefined;
    await action({ nats, roaming, bundles: new Bundles(await managerAt(), clock, imported) });
  } finally {
    roaming.stop();
    await nats.close();
  }
}

function newSpell(life: AbortSignal): Spell & { over: boolean; close(): void } {
  let resolve: (ending: Ending) => void;
  const stop = (): void => spell.end({ why: 'the server is stopping' });
  const spell = {
    over: false,
    ended: new Promise<Ending>((given) => (resolve = given)),
    end: (ending: Ending) => ((spell.over = true), resolve(ending)),
    close: () => life.removeEventListener('abort', stop),
  };
  life.addEventListener('abort', stop);
  return spell;
}

/** Whether this journal is to become the cluster's. That is never done by accident, nor by a `--rejoin` that was left in a service file. */
async function supersedes(
  seat: Seat,
  { bundles }: Connected,
  { position, alone, head }: Standing,
  rejoin: boolean,
): Promise<boolean> {
  const held = typeof (await persist(seat, () => bundles.last()))?.label?.checkpoint === 'number';
  const { folder } = seat.data;
  if (!position && head > 0 && held && !rejoin)
    throw new InputError(
      `The cluster has a journal, and the one in ${folder} is not part of it. To follow the cluster, give this server an empty data folder. To put this journal in its place, stop the other servers, and give --rejoin.`,
    );
  if (position && !alone && held && rejoin) seat.say('This server is in the cluster already, so --rejoin is ignored.');
  return position ? rejoin && (alone || !held) : head > 0;
}

/** Stands by, takes over, stands down, and so on, until it is stopped. */
async function takeTurns(
  seat: Seat,
  connected: Connected,
  standby: Standby,
  lease: Lease,
  drivers: ReadonlyMap<string, Driver>,
  rejoin: boolean,
): Promise<void> {
  const { bundles } = connected;
  for (let joined = false; !seat.life.aborted;) {
    const [disk, spell] = [new JournalThread(seat.data.journalPath), newSpell(seat.life)];
    const lost = (why: string): void => spell.end({ why, lost: true });
    let ending: Ending | undefined;
    try {
      const standing = await disk.thread.call('standing');
      const claims: boolean = !joined && (await supersedes(seat, connected, standing, rejoin));
      const taken = claims ? await standby.claim(!standing.position, lost) : await standby.follow(disk, lost);
      if (!taken) return;
      joined ||= !claims;
      const limitMs = clock.monotonicMs() + LEASE_MS;
      const wanted = (): boolean => !spell.over && lease.held && clock.monotonicMs() < limitMs;
      const opening = await (
        taken === true ? supersede(seat, bundles, disk, wanted) : succeed(seat, bundles, disk, taken, wanted)
      ).catch(async (error: unknown) => {
        await lease.release();
        if (error instanceof InputError) throw error;
        seat.say(`Could not take over: ${messageOf(error)}`);
      });
      if (!opening) {
        await pause(clock, RETRY_MS);
        continue;
      }
      joined = true;
      ending = await beActive(seat, connected, { lease, disk, drivers, opening, spell, rejoined: claims && rejoin });
      seat.say(`No longer active: ${ending.why}`);
      await lease.release(ending.to);
    } finally {
      spell.close();
      if (!ending) await disk.close();
    }
    if (!seat.life.aborted) await serveStandby(seat, () => standby.activeUrl);
  }
}

/** Resolves once `life` has been aborted and the server has stopped. It rejects for what only a person can mend. */
export async function runMember(
  given: ServerOptions,
  settings: ClusterSettings,
  life: AbortSignal,
  tell: (text: string) => void,
): Promise<void> {
  const { site, dataFolder } = given;
  const drivers = settings.viewer ? new Map<string, Driver>() : await loadDrivers(site);
  if (!settings.viewer) await openFeeds(site, process.env, clock);
  const [data, { alone, position, head, known }] = openDataFolder(dataFolder, site, undefined, (store) => ({
    ...store.standing(),
    known: settings.viewer ? [] : peersIn(store.restore().memory),
  }));
  if (settings.viewer && (alone || (!position && head > 0)))
    throw new InputError(`${dataFolder} has a journal of its own. Give a viewer server an empty data folder.`);
  if (alone && !settings.rejoin)
    throw new InputError(
      `${dataFolder} has been run alone. To make its journal the cluster's, keep the other servers stopped, and give --rejoin. To follow the cluster instead, and lose all that was done alone, blocks included, give this server an empty data folder.`,
    );
  let said = '';
  const seat: Seat = {
    options: settings.viewer ? given : { ...given, peers: () => seat.peers },
    data,
    listener: new Listener(given, given.pagesFolder),
    own: { name: '', url: '', revision: site.revision },
    peers: [],
    untold: [],
    life,
    say: (text) => void (text === said || tell((said = text))),
  };
  const viewer = settings.viewer ? new Viewer(seat) : undefined;
  const roles: { standby?: Standby; lease?: Lease } = {};
  await (viewer
    ? seat.listener.serve(given, (app) => viewer.addRoutes(app))
    : serveStandby(seat, () => roles.standby?.activeUrl));
  const url = settings.url ?? seat.listener.url;
  seat.own = { ...seat.own, url, name: settings.name ?? nameFromUrl(url) };
  seat.say(`Server ${seat.own.name} is listening at ${url}`);

  const others = (): string[] => (seat.peers.length > 0 ? seat.peers : known).filter((each) => each !== url);
  const lookout = new Lookout({
    led: () => Boolean(viewer ?? (roles.lease?.held || roles.standby?.activeUrl)),
    find: () => findPeer(others(), site.name, (cluster) => !cluster),
    say: (text) => seat.say(text),
    clock,
  });
  try {
    await onNats(seat, settings, async (connected) => {
      if (viewer) return viewer.follow(connected);
      await persist(seat, () => provide(connected.nats));
      roles.lease = new Lease(await openKey(connected.nats, () => connected.roaming.stay()), seat.own, clock);
      roles.standby = new Standby(seat, connected, roles.lease, lookout);
      await takeTurns(seat, connected, roles.standby, roles.lease, drivers, settings.rejoin);
    });
  } finally {
    lookout.stop();
    await Promise.all([seat.listener.close(), viewer?.close()]);
    await data.close();
  }
}
