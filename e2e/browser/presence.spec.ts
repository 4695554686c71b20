import { join } from 'node:path';
import { copySite, editFile, LOOP } from '../../lib/testing/sites';
import { until } from '../../lib/testing/until';
import { clientOf, post, signIn } from '../support/client';
import { deskOn, expect, test } from '../support/desk';
import { PASSWORD, running } from '../support/processes';

/** Runs in the page. Once `window.throttled` is set no new timer or frame ever comes, which is worse than in any background tab. */
function throttleable() {
  for (const name of ['setTimeout', 'setInterval', 'requestAnimationFrame']) {
    const real = window[name];
    window[name] = (...args) => (window.throttled ? 0 : real(...args));
  }
}

test('a page that has hung is no desk, but one with no timers or behind a print dialog is', async ({
  browser,
  cleanUp,
}) => {
  const site = copySite(LOOP, cleanUp);
  editFile(join(site, 'site.yaml'), [/$/, '\ntiming: { deskMs: 1000 }\n']);
  const { url } = await running(['demo', site, '--port', '0', '--no-trains'], cleanUp);
  const script = await clientOf(url, await signIn(url, 'supervisor'), cleanUp);
  const headers = { cookie: await signIn(url, 'supervisor') };
  await Promise.all(
    ['kim', 'lee'].map((name) => post(url, 'users', { name, role: 'signaller', password: PASSWORD }, headers)),
  );
  async function open(...account) {
    const context = await browser.newContext({ viewport: { width: 900, height: 600 } });
    cleanUp(() => context.close());
    const [name, value] = (await signIn(url, ...account)).split('=');
    await context.addCookies([{ name, value, url }]);
    const page = await context.newPage();
    await page.addInitScript(throttleable);
    await page.goto(url);
    await deskOn(page, site).live();
    return page;
  }
  const [hung, background, printing] = await Promise.all([
    open('signaller'),
    open('kim', PASSWORD),
    open('lee', PASSWORD),
  ]);
  const centre = () => script.messages.findLast((message) => message.centre).centre;
  await until('every desk', () => centre().desks.length === 4);

  await background.evaluate(() => (window.throttled = true));
  // A headless browser has no print dialog. An alert stops the page in the same way.
  const stopped = printing.waitForEvent('dialog');
  printing.evaluate(() => (dispatchEvent(new Event('beforeprint')), alert('Printing'))).catch(() => undefined);
  await stopped;
  // It waits for an answer that never comes, so it is as hung as in an endless loop, and leaves the processor to other tests.
  await hung.route('**/never', () => undefined);
  hung
    .evaluate(() => {
      const request = new XMLHttpRequest();
      request.open('GET', '/never', false);
      request.send();
    })
    .catch(() => undefined);

  await until('the desk to have gone', () => centre().areas[0].gone);
  expect(centre().desks).toEqual(['kim', 'lee', 'supervisor']);
  expect(await script.get('alarms')).toMatchObject([
    { message: expect.stringContaining('has lost its desk: signaller') },
  ]);
  // Its socket is still open, so it was not by closing that it went.
  expect(await (await fetch(`${url}/metrics`)).text()).toContain('signaldesk_clients 4');
});
