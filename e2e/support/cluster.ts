import { jetstreamManager } from '@nats-io/jetstream';
import { connect } from '@nats-io/transport-node';
import { Arrangement, findNats, NODES, SERVERS } from '../../lib/demo/cluster';
import { JournalStream } from '../../lib/server/cluster/journal-stream';
import { BUCKET, STREAM } from '../../lib/server/cluster/nats';
import { scratch } from '../../lib/testing/sites';
import { until } from '../../lib/testing/until';
import { systemClock } from '../../lib/util/time/clock';
import { clientOf, signIn } from './client';
import { CLI, freePort, PASSWORD } from './processes';

const WAIT_MS = 60_000;

export function hasNats() {
  if (!findNats() && process.env.CI) throw new Error('nats-server is needed in CI');
  return findNats() !== undefined;
}

/** Three NATS nodes, the simulator, and whichever of the servers are asked for, with `a` active. `pat` is a supervisor. */
export async function clusterOf(site, cleanUp, servers = SERVERS, cli = CLI) {
  const printed = [];
  const it = new Arrangement({
    folder: scratch(cleanUp),
    site,
    cli: CLI,
    users: [{ name: 'pat', role: 'supervisor' }],
    password: PASSWORD,
    freePort,
    heard: (part, line) => printed.push(`${new Date().toISOString().slice(14, 23)} ${part}: ${line}`),
  });
  cleanUp(() => it.stop());
  await it.prepare();
  for (const name of SERVERS) it.part(name).args[0] = cli;
  const wait = (what, condition) =>
    until(what, condition, WAIT_MS).catch((error) => {
      const last = (ofNodes) =>
        printed.filter((line) => / n\d:/.test(line) === ofNodes && !/route|Router/i.test(line)).slice(-30);
      throw new Error([error.message, ...last(false), ...last(true)].join('\n'));
    });
  const roleOf = (name) =>
    fetch(`${it.urls.get(name)}/api/v1/session`, { signal: AbortSignal.timeout(300) })
      .then(async (response) => (await response.json()).cluster.role)
      .catch(() => undefined);
  const cluster = Object.assign(it, {
    printed,
    wait,
    says: (name, words) => wait(`${name} to say ${words}`, () => it.part(name).lines.find((line) => words.test(line))),
    /** The server that says that it is active, if one does. */
    async findActive() {
      const asked = ['a', 'b'].filter((name) => it.part(name).running && !it.part(name).frozen);
      const roles = await Promise.all(asked.map(roleOf));
      return asked[roles.indexOf('active')];
    },
    client: (name, cookie = cluster.cookie) => clientOf(it.urls.get(name), cookie, cleanUp),
    /** Runs an action on a connection of its own to a node that is working. */
    async onNats(action, user = 'control') {
      const sound = NODES.findIndex((name) => it.part(name).running && !it.part(name).frozen && !it.part(name).cut);
      const nats = await connect({ servers: `127.0.0.1:${it.natsPorts[sound]}`, user, pass: it.passwords[user] });
      return action(nats, await jetstreamManager(nats, { checkAPI: false, timeout: 1000 })).finally(() => nats.close());
    },
    /** The place of the stream's latest checkpoint. */
    checkpoint: () =>
      cluster.onNats(async (_, manager) => (await new JournalStream(manager, systemClock).last()).label.checkpoint),
    /** The nodes that lead the lease and the journal, once every node has both. */
    leaders: () =>
      wait('NATS to be whole', () =>
        cluster
          .onNats(async (_, manager) => {
            const groups = await Promise.all(
              [`KV_${BUCKET}`, STREAM].map(async (name) => (await manager.streams.info(name)).cluster),
            );
            const whole = groups.every(({ replicas }) =>
              replicas.every(({ current, active }) => current && active > 0 && active < 1.5e9),
            );
            return whole && { lease: groups[0].leader, journal: groups[1].leader };
          })
          .catch(() => undefined),
      ),
  });
  for (const name of NODES) it.part(name).start();
  if (servers.length === 0) return cluster.says('n1', /Server is ready/).then(() => cluster);
  for (const name of ['simulator', 'a']) it.part(name).start();
  await cluster.says('a', /as the active server/);
  cluster.cookie = await signIn(it.urls.get('a'), 'pat', PASSWORD);
  for (const name of servers) it.part(name).start();
  for (const name of servers) await cluster.says(name, /active server$|Standing by|as a viewer server/);
  return cluster;
}
