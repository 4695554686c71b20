/** From a bit's change to the clients: first through the bare relay, and then through the server. */
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import WebSocket from 'ws';
import { range } from '../lib/util/collections';
import { clientOf, signIn } from '../e2e/support/client';
import { hasNats } from '../e2e/support/cluster';
import { addUser, CLI, freePort, PASSWORD, running, started } from '../e2e/support/processes';
import { scratch } from '../lib/testing/sites';
import { cpuMs, memoryMb, percentile, timed } from './measure';
import { loadedSite, slaves, starter, tap } from './slaves';
import { clusterFor } from './standby';

const WARM_MS = 4000;
export const DRAIN_MS = 2000;
const PULSE_MS = 1000;

/** Each reader turns a message into calls of `seen(link, bit)`. */
const relayReader =
  (seen) =>
  ({ link, changes = [] }) =>
    changes.forEach(([bit]) => seen(link, bit));

export function serverReader(seen) {
  const levels = new Map();
  return ({ objects = [], alike = [] }) => {
    for (const { id, ids = [id], state } of [...objects, ...alike]) {
      const now = state ? Number(state.occupied) + 2 * Number(state.locking !== 'none') : 0;
      for (const each of ids.filter((name) => name.startsWith('L') && name.includes('_'))) {
        const differs = now ^ (levels.get(each) ?? now);
        const [link, track] = each.slice(1, -1).split('_');
        for (const which of [0, 1]) if ((differs >> which) & 1) seen(link, track * 2 + which);
        levels.set(each, now);
      }
    }
  };
}

export async function measure({ seconds }, load, field, { url, child }, readerOf, cookie, meanwhile) {
  let [delays, bytes, heard] = [[], 0, 0];
  const sockets = [];
  for (const index of range(0, load.clients)) {
    const query = `?compact=1&alarms=changes${load.ownAreas ? `&areas=L${index % load.links}` : ''}`;
    const socket = new WebSocket(`${url.replace('http', 'ws')}/api/v1/live${query}`, { headers: { cookie } });
    let arrivedMs;
    const read = readerOf((link, bit) => (heard++, delays.push(arrivedMs - field.all[link].changedMs[bit])));
    socket.on('message', (data) => {
      [arrivedMs, bytes] = [performance.now(), bytes + data.length];
      read(JSON.parse(data));
    });
    await once(socket, 'message');
    sockets.push(socket);
  }
  await setTimeout(DRAIN_MS);
  const made = () =>
    field.all.reduce((sum, { changes }) => sum + changes, 0) *
    (load.ownAreas ? load.clients / load.links : load.clients);
  const madeBefore = made();
  const stop = field.run();
  await setTimeout(WARM_MS);
  [delays, bytes] = [[], 0];
  const cpuBefore = cpuMs(child.pid);
  await setTimeout(seconds * 1000);
  const result = {
    p99: percentile(delays, 0.99),
    cpu: (cpuMs(child.pid) - cpuBefore) / seconds / 10,
    kbPerS: bytes / load.clients / seconds / 1000,
  };
  await meanwhile?.();
  stop();
  await setTimeout(DRAIN_MS);
  for (const socket of sockets) socket.terminate();
  return { ...result, lost: made() - madeBefore - heard };
}

async function commandDelays(desk, writes) {
  const delays = [];
  for (const at of range(0, 200)) {
    writes.length = 0;
    const sentMs = performance.now();
    const outcome = await desk.give(at % 2 ? 'block.remove' : 'block.apply', 'WT');
    if (!outcome.startsWith('confirmed')) throw new Error(outcome);
    delays.push(writes[0] - sentMs);
  }
  return delays;
}

async function pulseErrors(desk, writes, url, cookie) {
  let busy = true;
  const repeat = async (action) => {
    while (busy) await action();
  };
  const exported = async () => {
    const response = await fetch(`${url}/api/v1/replay/export?from=0&to=${Date.now()}`, { headers: { cookie } });
    if (!response.ok) throw new Error(await response.text());
    for await (const chunk of response.body) void chunk;
  };
  const others = Promise.all([
    repeat(exported),
    repeat(() => Promise.all([signIn(url, 'lee', PASSWORD), setTimeout(3100)])),
  ]);
  // A failure is thrown below, where everything that was started is cleaned up.
  others.catch(() => undefined);
  const errors = [];
  for (const at of range(0, 8)) {
    writes.length = 0;
    const outcome = await desk.give(at % 2 ? 'route.cancel' : 'route.set', '3-EAST');
    if (!outcome.startsWith('confirmed')) throw new Error(outcome);
    await setTimeout(PULSE_MS * 1.5);
    errors.push(Math.abs(writes[1] - writes[0] - PULSE_MS));
  }
  busy = false;
  await others;
  return errors;
}

export async function throughRelay(bench, load, slavesOf) {
  const { cleanUp } = bench;
  const relayArgs = [fileURLToPath(new URL('relay.mjs', import.meta.url)), ...slavesOf.all.map(({ port }) => port)];
  const relay = await started(process.execPath, relayArgs, /http:\S+\n/, cleanUp);
  const bare = await measure(bench, load, slavesOf, relay, relayReader, '');
  const peakMb = memoryMb(relay.child.pid, 'VmHWM');
  await relay.stop();
  return { ...bare, peakMb };
}

/** Starts the server on the slaves, with one more link for commands. `writes` gets the time of each control written to that. */
export async function serverOn(bench, load, slavesOf) {
  const { cleanUp } = bench;
  const [folder, port, writes] = [scratch(cleanUp), await freePort(), []];
  const [simulated, data] = [starter(join(folder, 'starter'), port), join(folder, 'data')];
  await running(['simulate', simulated, '--no-trains'], cleanUp);
  const site = loadedSite(
    join(folder, 'site'),
    simulated,
    await tap(port, (ms) => writes.push(ms), cleanUp),
    slavesOf.all,
    load.pollMs,
  );
  for (const name of ['pat', 'lee']) addUser(data, name, 'signaller');
  const flags = bench.profile ? ['--cpu-prof', `--cpu-prof-dir=${bench.profile}`] : [];
  const cluster = load.cluster && (await clusterFor(site, flags, cleanUp));
  const args = [...flags, CLI, 'serve', site, '--port', '0', '--data', data, ...(cluster?.args ?? [])];
  const start = () =>
    timed(() => started(process.execPath, args, /is serving.*\n/, cleanUp, { limitMs: 300_000, env: cluster?.env }));
  const [readyMs, server] = await start();
  await cluster?.addStandby();
  server.child.stderr.pipe(process.stderr);
  const cookie = await signIn(server.url, 'pat', PASSWORD);
  return { server, cookie, cluster, readyMs, writes, start };
}

export async function field(bench, load) {
  const { cleanUp, figure } = bench;
  if (load.cluster && !hasNats()) return bench.skip('nats-server is not installed');
  const slavesOf = await slaves(load.links, load.changesPerS, cleanUp);
  const bare = await throughRelay(bench, load, slavesOf);
  const { server, cookie, cluster, readyMs, writes, start } = await serverOn(bench, load, slavesOf);
  const desk = await clientOf(server.url, cookie, cleanUp, '?areas=WC');
  let peakMb;
  const full = await measure(bench, load, slavesOf, server, serverReader, cookie, async () => {
    peakMb = memoryMb(server.child.pid, 'VmHWM');
    if (load.ownAreas)
      figure('worst error of a 1 s pulse, ms', Math.max(...(await pulseErrors(desk, writes, server.url, cookie))), {
        most: 50,
      });
    else figure('command to control bytes, p99, ms', percentile(await commandDelays(desk, writes), 0.99), { most: 25 });
  });

  for (const [name, { p99, cpu }] of Object.entries({ relay: bare, server: full })) {
    figure(`${name}: change to client, p99, ms`, p99);
    figure(`${name}: CPU, % of a core`, cpu);
  }
  figure("p99 over the relay's", full.p99 / bare.p99, { most: load.ownAreas ? 1.25 : 1.05 });
  figure("CPU over the relay's", full.cpu / bare.cpu, { most: 2.5 });
  figure('kB/s a client', full.kbPerS, load.ownAreas ? {} : { most: 50 });
  figure('changes lost', Math.abs(full.lost), { most: 0 });
  const alarms = await desk.get('alarms');
  figure(`alarms standing${alarms[0] ? `, such as "${alarms[0].message}"` : ''}`, alarms.length);
  figure('peak memory, MB', peakMb, load.ownAreas ? { most: 350 } : {});
  if (load.ownAreas) figure('and with exports and sign-ins, MB', memoryMb(server.child.pid, 'VmHWM'), { most: 350 });
  else figure("memory over the relay's", peakMb / bare.peakMb, { most: 1.75 });
  if (!cluster) {
    figure('ready at the first start, s', readyMs / 1000, load.ownAreas ? { most: 5 } : {});
    await server.stop('SIGTERM');
    return figure('ready at a later start, s', (await start())[0] / 1000, load.ownAreas ? { most: 2 } : {});
  }
  const stop = slavesOf.run();
  await setTimeout(WARM_MS);
  const { controlMs, heardMs } = await cluster.takeoverMs(server, cookie);
  figure('takeover, to the first confirmed control, s', controlMs / 1000, { most: load.ownAreas ? 6 : 5 });
  figure('takeover, until every link is heard, s', heardMs / 1000);
  stop();
}
