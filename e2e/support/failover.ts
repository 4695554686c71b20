/** A desk that keeps working the demo's railway through a cluster's faults, and the judging of what the simulator saw. */
import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { functionsOf } from '../../lib/railway/catalogue';
import { loadSite } from '../../lib/site/read/folder';

/** Steady controls that are put on at the start, and must then never move. */
const STANDING = [
  ['block.apply', 'Y1'],
  ['points.reverse', '205'],
  ['sweep.apply', 'BD-AC'],
  ['ure.enable', 'BB-AC'],
];
const THROUGH = ['1-5', '5-11', '11-A13', '21-25', '25-EAST'];
/** A signal that Signaldesk blocks, a track that the interlocking does, and a route that no train is on. */
export const [BLOCKED, TOGGLED, PULSED] = ['72', 'KS', '37-Q1B'];

export async function busyDesk(cluster, cleanUp) {
  const desk = { given: [], losses: [], confirmed: { holders: [], alarms: [], description: 0 }, connections: 0 };
  let [client, running, count] = [undefined, true, 0];
  const heard = () => client?.socket.readyState === 1 && Date.now() - client.messages.at(-1).at < 2000;

  /** What the last server confirmed, the next must have. */
  async function check(next) {
    const { holders, alarms, description } = desk.confirmed;
    const [{ centre, berths, alarms: standing }] = next.messages;
    // The first two come to rest further up E2's queue. No train's description begins with a nought.
    const numbers = berths.flatMap((berth) =>
      berth.description?.startsWith('0') ? parseInt(berth.description, 36) : [],
    );
    const held = next.objects.get(BLOCKED).blocks.map(({ holder }) => holder);
    desk.losses.push(
      ...holders.filter((holder) => !held.includes(holder)).map((holder) => `the block for ${holder}`),
      ...standing
        .filter(({ id, acknowledged }) => !acknowledged && alarms.includes(id))
        .map(({ id }) => `the acknowledgement of ${id}`),
      ...(Math.max(0, ...numbers) < description ? [`description ${description}`] : []),
      ...centre.areas.filter(({ holder }) => desk.connections > 0 && holder !== 'pat').map(({ id }) => `area ${id}`),
      ...(desk.connections > 0 && next.objects.get('Y1').blocks[0]?.by !== 'pat' ? ['the block on Y1'] : []),
    );
  }
  async function stayConnected() {
    for (; running; await setTimeout(50)) {
      const name = !heard() && (await cluster.findActive());
      const next = name && (await cluster.client(name).catch(() => undefined));
      if (!next) continue;
      client?.socket.terminate();
      await check(next);
      client = Object.assign(next, { name });
      desk.connections++;
    }
  }
  /** With `insist`, a command whose outcome was not heard is given again, under the same id, to whoever is active next. */
  desk.give = async (name, target, more = {}, insist = false) => {
    const command = { id: randomUUID(), name, target };
    while (running) {
      while (running && !heard()) await setTimeout(20);
      const used = client;
      if (!command.at) desk.given.push(Object.assign(command, { at: Date.now() }));
      const { id } = command;
      used.socket.send(JSON.stringify({ type: 'command', id, name, target, seenAt: used.messages.at(-1).at, ...more }));
      for (let from = used.messages.length; running && used === client && heard(); await setTimeout(10)) {
        for (const { status, reason, at } of used.messages.slice(from).filter((each) => each.id === id)) {
          if (status === 'sent') Object.assign(command, { sentAt: at, server: used.name });
          else return Object.assign(command, { status, reason, endedAt: at, server: used.name }).status === 'confirmed';
        }
        from = used.messages.length;
      }
      if (!insist) break;
    }
    return false;
  };
  const lane = async (restMs, step) => {
    for (; running; await setTimeout(restMs)) if (heard()) await step();
  };
  const state = (id) => client.objects.get(id).state;
  const connecting = stayConnected();
  const lanes = [connecting];
  desk.stop = () => ((running = false), Promise.all(lanes));
  cleanUp(desk.stop);
  desk.standing = () => [state('205')?.keyed, state('BD-AC')?.sweep, state('BB-AC')?.ure];
  desk.client = () => (heard() ? client : undefined);

  await cluster.wait('the railway', () => heard() && client.lost().length === 0);
  cluster.part('simulator').child.stdin.write('fail miscount BD\nfail miscount BB\n');
  await cluster.wait('two failed counts', () => state('BD-AC').resetAvailable && state('BB-AC').ureAvailable);
  for (const [name, target] of [...client.messages[0].centre.areas.map(({ id }) => ['area.take', id]), ...STANDING])
    if (!(await desk.give(name, target))) throw new Error(desk.given.at(-1).reason);
  cluster.part('simulator').child.stdin.write('speed 4\n');
  lanes.push(
    lane(700, async (holder = `gang ${++count}`) => {
      if (await desk.give('block.apply', BLOCKED, { holder })) desk.confirmed.holders.push(holder);
    }),
    lane(300, async (number = ++count) => {
      const name = (await client.get('berths').catch(() => [])).find?.(({ id }) => id === 'E2')?.description
        ? 'berth.replace'
        : 'berth.interpose';
      if (await desk.give(name, 'E2', { description: number.toString(36).padStart(4, '0') }))
        desk.confirmed.description = number;
    }),
    lane(500, async () => {
      const { id } =
        client.messages.findLast(({ alarms }) => alarms).alarms.find(({ acknowledged }) => !acknowledged) ?? {};
      if (id && (await desk.give('alarm.acknowledge', id))) desk.confirmed.alarms.push(id);
    }),
    lane(100, () => desk.give(client.objects.get(TOGGLED).blocks.length > 0 ? 'block.remove' : 'block.apply', TOGGLED)),
    lane(300, () =>
      state(PULSED)?.set ? desk.give('route.cancel', PULSED) : desk.give('route.set', PULSED, {}, true),
    ),
    lane(1000, async () => {
      for (const id of THROUGH) if (state(id)?.set === false) await desk.give('route.set', id, {}, true);
    }),
  );
  return desk;
}

/** Two writers overlap where an older connection is heard after a newer one. Each control bit may move once for each command, and for nothing else. */
export function judge(cluster, { given }) {
  const lines = readFileSync(cluster.record, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const site = loadSite(cluster.site);
  const verdict = { overlaps: [], doubled: [], moved: [], pulses: 0, steadyChanges: 0 };
  const [newest, used] = [new Map(), new Set()];
  for (const line of lines) {
    const { type, link, side, connection, bit: name, level, at } = line;
    if (connection < newest.get(link + side)) verdict.overlaps.push(line);
    newest.set(link + side, Math.max(connection, newest.get(link + side) ?? 0));
    if (type !== 'control' || at < given[0].at) continue;
    const bit = site.links
      .find(({ id }) => id === link)
      .bits.find((each) => each.name === name && each.direction === 'control');
    const def = site.objects.find(({ id }) => id === bit.uses[0]?.object);
    const pulsed = def && functionsOf(def, 'control')[bit.uses[0].function].drive.startsWith('pulse');
    if (pulsed && level === Number(bit.invert)) continue;
    const cause = given.findLast(
      (each) => each.at <= at && each.status !== 'refused' && bit.uses.some(({ object }) => object === each.target),
    );
    if (!cause || used.has(cause.id + name)) verdict[pulsed ? 'doubled' : 'moved'].push({ ...line, cause });
    used.add(cause?.id + name);
    verdict[pulsed ? 'pulses' : 'steadyChanges']++;
  }
  return verdict;
}
