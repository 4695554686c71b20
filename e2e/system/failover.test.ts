import { expect, onTestFinished as cleanUp, test } from 'vitest';
import { LONG_TERM_MS } from '../../lib/server/cluster/terms';
import { seeded } from '../../lib/simulator/random';
import { signIn } from '../support/client';
import { clusterOf, hasNats } from '../support/cluster';
import { busyDesk, judge, TOGGLED } from '../support/failover';
import { PASSWORD, signaldesk } from '../support/processes';
import { DEMO } from '../../lib/testing/sites';
import { NODES } from '../../lib/demo/cluster';

const HOWS = ['kill', 'freeze', 'cut'];
const QUICK = [
  ['kill', 'active'],
  ['cut', 'standby'],
  ['change over from', 'active'],
  ['freeze', 'lease leader'],
  ['freeze', 'active'],
  ['kill', 'journal leader'],
  ['freeze', 'viewer'],
  ['cut', 'active'],
  ['cut', 'journal leader'],
  ['isolate', "active's node"],
  ['kill', 'two nodes'],
  ['kill', 'active in an election'],
];

/** `npm run failover`: every kind of fault once, and more at random, all shuffled. FAILOVER_SEED repeats a run's choices. */
function randomFaults(seed) {
  const random = seeded(seed);
  const kinds = ['active', 'standby', 'viewer', 'lease leader', 'journal leader', 'other node'].flatMap((whom) =>
    HOWS.map((how) => [how, whom]),
  );
  const likely = [
    ...kinds.filter(([, whom]) => /active|leader/.test(whom)),
    ['change over from', 'active'],
    ['kill', 'active'],
  ];
  const faults = [
    ...kinds,
    ['isolate', "active's node"],
    ['isolate', 'lease leader'],
    ['kill', 'two nodes'],
    ['kill', 'active in an election'],
    ...Array(3).fill(['change over from', 'active']),
  ];
  while (faults.length < 30) faults.push(likely[Math.floor(random() * likely.length)]);
  return faults
    .map((fault) => [random(), fault])
    .sort(([a], [b]) => a - b)
    .map(([, fault]) => fault);
}

const seconds = (ms) => (ms / 1000).toFixed(1);
const inOrder = (times) =>
  times
    .toSorted((a, b) => a - b)
    .map(seconds)
    .join(', ');

const LONG = import.meta.env.MODE === 'long';
const SEED = Number(process.env.FAILOVER_SEED ?? Date.now() % 100_000);
const faults = LONG ? randomFaults(SEED) : QUICK;

test.skipIf(!hasNats())(
  `through ${faults.length} faults there is one writer, no control is dropped or doubled, and nothing confirmed is lost`,
  { timeout: faults.length * 60_000 },
  async () => {
    const cluster = await clusterOf(DEMO, cleanUp);
    const { wait } = cluster;
    const desk = await busyDesk(cluster, cleanUp);
    const viewing = await signIn(cluster.urls.get('v'), 'pat', PASSWORD);
    const report = (line) => LONG && process.stdout.write(`${line}\n`);
    const fieldCommand = (fits) =>
      desk.given.find((each) => each.target === TOGGLED && each.status === 'confirmed' && fits(each));
    const latest = (name) => desk.client()?.messages.findLast((message) => message[name])[name];
    const alarmed = (words) => latest('alarms')?.some(({ message, active }) => active && words.test(message));
    const viewerIs = (status) => async () =>
      (await fetch(`${cluster.urls.get('v')}/healthz`).catch(() => ({}))).status === status;
    const whole = async () => {
      await wait(
        'every server',
        () => latest('centre')?.servers.filter(({ status }) => status === 'ready').length === 3,
      );
      const since = Date.now();
      await wait('a command', () => fieldCommand(({ at }) => at > since));
      await wait('the viewer server', viewerIs(200));
      await wait('every link', () => desk.client()?.lost().length === 0);
      expect(desk.standing()).toEqual(['reverse', 'applied', 'enabled']);
      return cluster.leaders();
    };

    const [takeovers, changeovers] = [[], []];
    report(`Seed ${SEED}`);
    for (const [how, whom] of faults) {
      const { lease, journal } = await whole();
      const [client, { connections }] = [desk.client(), desk];
      const [active, standby] = [client.name, client.name === 'a' ? 'b' : 'a'];
      const other = NODES.find((node) => node !== lease && node !== journal);
      const names = {
        active: [active],
        standby: [standby],
        viewer: ['v'],
        'lease leader': [lease],
        'journal leader': [journal],
        'other node': [other],
        "active's node": [cluster.nodeOf(active)],
        'two nodes': [lease, other],
        'active in an election': [journal, NODES.find((node) => node !== journal)],
      }[whom];
      const [checkpoint] = await wait('the stream', () =>
        cluster.checkpoint().then(
          (place) => [place],
          () => undefined,
        ),
      );
      const [at, heardBefore] = [Date.now(), client.messages.length];
      for (const name of names) {
        if (how === 'kill') await cluster.part(name).stop('SIGKILL');
        else if (how === 'freeze') cluster.part(name).freeze(true);
        else if (how === 'cut') cluster.setCut(name, 'cut off');
        else if (how === 'isolate') cluster.setCut(name, 'isolated');
        else await wait('a changeover', () => desk.give('server.changeOver', standby));
      }
      const mend = () => names.forEach((name) => cluster.mend(name));
      const what = `${how} ${whom} (${names.join(' ')})`.padEnd(30);

      // With two nodes gone, whatever is confirmed is in no stream: only the standby has it.
      if (whom === 'active in an election') {
        const [since, { length }] = [Date.now(), desk.confirmed.holders];
        await wait('two blocks', () => desk.confirmed.holders.length > length + 2);
        await wait('a command', () => fieldCommand((each) => each.at > since));
        await cluster.part(active).stop('SIGKILL');
        mend();
        await wait('a takeover', () => fieldCommand((each) => each.at > at && each.server === standby));
        report(`${what} the other server took over, with ${desk.losses.length} losses`);
        cluster.mend(active);
        continue;
      }
      if (whom === 'active') {
        if (HOWS.includes(how)) {
          await wait('the viewer server to know that it is behind', viewerIs(503));
          const viewer = await cluster.client('v', viewing);
          expect(viewer.lost().length).toBe(viewer.objects.size);
        }
        const { endedAt } = await wait('a takeover', () =>
          fieldCommand((each) => each.at > at && each.server === standby),
        );
        (HOWS.includes(how) ? takeovers : changeovers).push(endedAt - at);
        report(`${what} a control confirmed on the other server after ${seconds(endedAt - at)} s`);
        mend();
        continue;
      }

      /** The slowest control that has ended since then, once another has been confirmed. */
      const slowest = async (from) => {
        const since = Date.now();
        await wait('a command', () => fieldCommand((each) => each.at > since));
        return seconds(
          Math.max(
            ...desk.given.flatMap((each) =>
              each.target === TOGGLED && each.endedAt > from ? each.endedAt - each.at : [],
            ),
          ),
        );
      };
      if (whom === 'standby') await wait('its alarm', () => alarmed(/No standby/));
      else if (whom === 'viewer')
        await wait('it to be missed', () => latest('centre').servers.some(({ status }) => status === 'gone'));
      // That is an election which outlasts the lease's term, as one of several rounds does.
      else if (whom === 'two nodes') {
        for (const name of names) await wait('its alarm', () => alarmed(new RegExp(`NATS node ${name}`)));
        await wait('a whole term', () => Date.now() - at > LONG_TERM_MS);
      } else await wait('its alarm', () => alarmed(new RegExp(`NATS node ${names[0]}`)));
      const during = `${await slowest(at)} s, and `;
      // That node may have kept writes that never counted, so no reader must need those places.
      if (whom === 'journal leader' && how !== 'kill')
        await wait('a checkpoint', async () => (await cluster.checkpoint().catch(() => 0)) > checkpoint);
      const mendedAt = Date.now();
      mend();
      // A node that comes back can force another election.
      await wait('its alarm to clear', () => latest('alarms') && !alarmed(/NATS/));
      await whole();
      const after = await slowest(mendedAt);
      expect(desk.connections, `${what}\n${cluster.printed.slice(-30).join('\n')}`).toBe(connections);
      expect(
        client.messages
          .slice(heardBefore)
          .flatMap(({ objects = [] }) => objects.filter(({ integrity }) => integrity === 'lost')),
      ).toEqual([]);
      const unsent = desk.given.filter(
        ({ endedAt, reason }) => endedAt > at && /could not be told/.test(reason),
      ).length;
      report(
        `${what} stayed active; the slowest control took ${during}${after} s on its return${unsent ? `; ${unsent} gave up waiting` : ''}`,
      );
    }
    await whole();
    await desk.stop();

    const { pulses, steadyChanges, ...wrongs } = judge(cluster, desk);
    const confirmed = desk.given.filter(({ status }) => status === 'confirmed').length;
    report(
      `${desk.given.length} commands, ${confirmed} confirmed; ${pulses} pulses and ${steadyChanges} steady changes at the simulator`,
    );
    report(`Takeovers ${inOrder(takeovers)} s (target 5); changeovers ${inOrder(changeovers)} s (target 2)`);
    report(
      `Overlaps ${wrongs.overlaps.length}, pulses doubled ${wrongs.doubled.length}, steady controls moved ${wrongs.moved.length}, losses ${desk.losses.length}`,
    );
    expect({ ...wrongs, losses: desk.losses }).toEqual({ overlaps: [], doubled: [], moved: [], losses: [] });
    for (const done of [
      pulses,
      steadyChanges,
      desk.confirmed.description,
      desk.confirmed.holders.length,
      desk.confirmed.alarms.length,
    ])
      expect(done).toBeGreaterThan(0);
    for (const name of ['a', 'b', 'v'])
      expect(signaldesk(['verify', '--data', cluster.dataOf(name)]).status, name).toBe(0);
  },
);
