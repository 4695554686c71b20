/** What the size of a site costs, with no traffic: a desk on one of its areas, and a site of ten times its objects. */
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { serverOn } from './field';
import { memoryMb, timed } from './measure';
import { signedInPage, timeMessages } from './screen';
import { slaves } from './slaves';

/** A cold browser, opened close on one line of the site. */
export async function oneArea(bench, { links }) {
  const { cleanUp, figure } = bench;
  const { server, cookie } = await serverOn(bench, {}, await slaves(links, 0, cleanUp));
  await setTimeout(2000);
  const { page } = await signedInPage(server.url, cookie, cleanUp);
  const session = await page.context().newCDPSession(page);
  let bytes = 0;
  session.on('Network.loadingFinished', ({ encodedDataLength }) => (bytes += encodedDataLength));
  session.on('Network.webSocketFrameReceived', ({ response }) => (bytes += response.payloadData.length));
  await session.send('Network.enable');
  await page.addInitScript(timeMessages);
  const [firstMs] = await timed(async () => {
    await page.goto(`${server.url}/#at=2000,2000,1`);
    await page.waitForFunction(() => window.delays.length > 0, undefined, { polling: 20, timeout: 300_000 });
  });
  figure('first live diagram, s', firstMs / 1000, { most: 1.5 });
  figure('sent, with the app itself, MB', bytes / 1e6, { most: 1 });
  if (bench.profile) await page.screenshot({ path: join(bench.profile, 'one-area.png') });
}

/** Each link is polled once a second, which two cores can do for a thousand. */
export async function tenfold(bench, { links }) {
  const runs = [];
  for (const count of [links, links * 10]) {
    const { server, readyMs } = await serverOn(bench, { pollMs: 1000 }, await slaves(count, 0, bench.cleanUp));
    runs.push({ 'ready, s': readyMs / 1000, 'peak memory, MB': memoryMb(server.child.pid, 'VmHWM') });
    await server.stop();
  }
  for (const name of Object.keys(runs[0])) {
    bench.figure(name, runs[1][name]);
    bench.figure(`${name.split(',')[0]}, over that of a tenth of the site`, runs[1][name] / runs[0][name], {
      most: 12,
    });
  }
}
