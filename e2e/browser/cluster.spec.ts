import { clusterOf, hasNats } from '../support/cluster';
import { PASSWORD } from '../support/processes';
import { proxyOf } from '../support/proxy';
import { LOOP } from '../../lib/testing/sites';
import { deskOn, expect, test } from '../support/desk';

test.use({ allowedErrors: [['net::ERR_', 'status of 503', 'response code: 503'], { scope: 'test' }] });

test('a desk follows the active server to a sub-path of another host and back, signed in and with no reload', async ({
  page,
  cleanUp,
}) => {
  test.skip(!hasNats(), 'nats-server is not installed');
  const cluster = await clusterOf(LOOP, cleanUp, ['a', 'v']);
  const proxy = await proxyOf({ '/b': cluster.urls.get('b') }, cleanUp);
  cluster.part('b').args.push('--behind-proxy', '--url', `${proxy.url}/b/`);
  const desk = deskOn(page, cluster.site);
  const signIn = async (url) => {
    await page.goto(url);
    await page.getByLabel('Name').fill('pat');
    await page.getByLabel('Password').fill(PASSWORD);
    await page.keyboard.press('Enter');
    await desk.live();
  };
  // Under this name a is another site than b, so no cookie passes between them.
  await signIn(cluster.urls.get('a').replace('127.0.0.1', 'localhost'));
  // Its policy must learn of a server that is new to the cluster.
  await Promise.all([page.waitForEvent('load'), cluster.part('b').start()]);
  let loads = 0;
  page.on('load', () => loads++);
  await desk.live();

  const row = (name) =>
    page.getByRole('table', { name: 'Servers' }).getByRole('row', { name: new RegExp(`^${name} `) });
  await page.getByRole('button', { name: 'Maintainer' }).click();
  await row('b').getByRole('button', { name: 'Change over' }).click();
  await desk.confirm();
  await expect(row('b')).toContainText('Active');
  await expect(row('a')).toContainText(/Standby.*Up to date/);
  await expect(desk.alarms).toContainText('Server b has taken over from a');
  await page.getByRole('button', { name: /Log$/ }).click();
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('link', { name: /CSV/ }).click(),
  ]);
  expect(download.suggestedFilename()).toMatch(/^signaldesk-\d+\.csv$/);

  await cluster.part('b').stop('SIGKILL');
  await expect(page.getByText('SERVER LOST')).toBeVisible();
  await desk.live();
  await page.getByRole('button', { name: 'Maintainer' }).click();
  await expect(row('b')).toContainText('Not heard');
  await expect(desk.alarms.getByText('No standby server is ready', { exact: false })).not.toContainText('Ended');
  expect(loads).toBe(0);

  // With the page's own server gone, a reload must come from the other, and keep the session.
  cluster.part('b').start();
  await expect(row('b')).toContainText('Up to date');
  await cluster.part('a').stop('SIGTERM');
  await expect(row('b')).toContainText('Active');
  const port = new URL(cluster.urls.get('a')).port;
  cluster.part('a').start([...cluster.part('a').args, '--url', `http://127.0.0.2:${port}`]);
  await page.waitForURL((url) => url.origin + url.pathname === `${proxy.url}/b/`);
  await desk.live();
  expect(proxy.strays).toEqual([]);

  await signIn(cluster.urls.get('v'));
  await desk.look(400, 100);
  await desk.lacks('MT', 'magenta', 6);
  for (const name of ['a', 'b']) await cluster.part(name).stop('SIGKILL');
  await expect(page.locator('.banner')).toContainText('Nothing here is live');
  await desk.shows('MT', 'magenta', 6);
  await desk.lacks('3', 'red');
});
