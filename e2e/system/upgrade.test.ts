import { join } from 'node:path';
import { expect, onTestFinished as cleanUp, test } from 'vitest';
import { SERVERS } from '../../lib/demo/cluster';
import { clusterOf, hasNats } from '../support/cluster';
import { busyDesk, judge, TOGGLED } from '../support/failover';
import { CLI, signaldesk } from '../support/processes';
import { buildRelease, hasRelease, RELEASE } from '../support/release';

test.skipIf(!hasNats() || !hasRelease())(
  `a cluster is upgraded from ${RELEASE} one server at a time, under traffic, and either release takes over from the other`,
  { timeout: 300_000 },
  async () => {
    const release = await buildRelease(cleanUp);
    const cluster = await clusterOf(join(release, 'sites/demo'), cleanUp, SERVERS, join(release, 'dist/cli.js'));
    const desk = await busyDesk(cluster, cleanUp);
    const working = async (server) => {
      const since = Date.now();
      await cluster.wait(`a control through ${server}`, () =>
        desk.given.find(
          (it) => it.at > since && it.target === TOGGLED && it.status === 'confirmed' && it.server === server,
        ),
      );
      await cluster.wait('every server', async () => {
        const { servers = [] } = (await desk.client()?.get('centre')) ?? {};
        return (
          servers.filter(({ status, revision }) => status === 'ready' && revision === servers[0].revision).length === 3
        );
      });
    };
    const upgrade = async (name, ready) => {
      const part = cluster.part(name);
      await part.stop('SIGTERM');
      part.args[0] = CLI;
      part.start();
      await cluster.says(name, ready);
    };
    const changeOver = async (to) => {
      await cluster.wait('a changeover', () => desk.give('server.changeOver', to));
      await working(to);
    };
    /** It is frozen, and so wakes with whatever it had been about to write. */
    const fail = async (name, other) => {
      cluster.part(name).freeze(true);
      await cluster.wait('a takeover', () => desk.client()?.name === other);
      cluster.mend(name);
      await working(other);
    };

    await working('a');
    await upgrade('b', /Standing by/);
    await working('a');
    await fail('a', 'b');
    await fail('b', 'a');
    await changeOver('b');
    await upgrade('a', /Standing by/);
    await cluster.wait('the old viewer server', async () => (await fetch(`${cluster.urls.get('v')}/healthz`)).ok);
    await upgrade('v', /as a viewer server/);
    await working('b');
    await changeOver('a');
    await desk.stop();

    const { pulses, steadyChanges, ...wrongs } = judge(cluster, desk);
    expect({ ...wrongs, losses: desk.losses }).toEqual({ overlaps: [], doubled: [], moved: [], losses: [] });
    expect(Math.min(pulses, steadyChanges, desk.confirmed.holders.length)).toBeGreaterThan(0);
    for (const name of SERVERS) expect(signaldesk(['verify', '--data', cluster.dataOf(name)]).status, name).toBe(0);
  },
);
