/** Puts a benchmark's server in a cluster, with three NATS nodes and a standby on the same machine. */
import { clientOf } from '../e2e/support/client';
import { clusterOf } from '../e2e/support/cluster';
import { CLI, started } from '../e2e/support/processes';
import { LOOP, scratch } from '../lib/testing/sites';
import { until } from '../lib/testing/until';
import { timed } from './measure';

const LIMIT_MS = 300_000;

export async function clusterFor(site, flags, cleanUp) {
  const { natsPorts, passwords } = await clusterOf(LOOP, cleanUp, []);
  const args = ['--cluster', natsPorts.map((port) => `nats://127.0.0.1:${port}`).join()];
  const env = { ...process.env, SIGNALDESK_NATS_USER: 'control', SIGNALDESK_NATS_PASSWORD: passwords.control };
  let standby;
  return {
    args,
    env,
    async addStandby() {
      const serve = [...flags, CLI, 'serve', site, '--port', '0', '--data', scratch(cleanUp), ...args];
      standby = await started(process.execPath, serve, /Standing by/, cleanUp, { env, limitMs: LIMIT_MS });
    },
    /** From killing the active server: to the first control that the standby confirms, and until it has heard every link. */
    async takeoverMs(active, cookie) {
      const stopped = active.stop();
      const control = async () => {
        const isActive = async () =>
          (await (await fetch(`${standby.url}/api/v1/session`)).json()).cluster.role === 'active';
        await until('a takeover', () => isActive().catch(() => false), LIMIT_MS);
        const desk = await clientOf(standby.url, cookie, cleanUp, '?areas=WC');
        await until('a control', async () => /^confirmed/.test(await desk.give('block.apply', 'WT')), LIMIT_MS);
      };
      const heard = () => until('every link', () => /as the active server/.test(standby.output), LIMIT_MS);
      const [[controlMs], [heardMs]] = await Promise.all([timed(control), timed(heard), stopped]);
      return { controlMs, heardMs };
    },
  };
}
