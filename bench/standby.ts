/** Puts a benchmark's server in a cluster, with three NATS nodes and a standby on the same machine. */
import { clientOf, signIn } from '../e2e/support/client';
import { clusterOf } from '../e2e/support/cluster';
import { CLI, PASSWORD, started } from '../e2e/support/processes';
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
    /** From killing the active server to the first control that the standby confirms. */
    async takeoverMs(active) {
      const [ms] = await timed(async () => {
        await active.stop();
        await until('a takeover', () => /as the active server/.test(standby.output), LIMIT_MS);
        const desk = await clientOf(standby.url, await signIn(standby.url, 'pat', PASSWORD), cleanUp, '?areas=WC');
        await until('a control', async () => /^confirmed/.test(await desk.give('block.apply', 'WT')), LIMIT_MS);
      });
      return ms;
    },
  };
}
