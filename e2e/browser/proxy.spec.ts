import { readFileSync } from 'node:fs';
import { running } from '../support/processes';
import { proxyOf } from '../support/proxy';
import { LOOP } from '../../lib/testing/sites';
import { deskOn, expect, test } from '../support/desk';

test.use({ allowedErrors: [['404', 'MIME type', '409'], { scope: 'test' }] });

test('a desk works at a sub-path, keeps its cookie there, and never acts as a user whom it does not name', async ({
  page,
  context,
  cleanUp,
}) => {
  const server = await running(['demo', LOOP, '--port', '0', '--no-trains'], cleanUp);
  const proxy = await proxyOf({ '/north': server.url, '/south': server.url }, cleanUp);
  const north = `${proxy.url}/north/`;
  await page.goto(`${proxy.url}/north?renderer=canvas`, { waitUntil: 'commit' });
  await page.waitForURL(`${north}?renderer=canvas`);
  await page.getByRole('button', { name: 'Sign in as signaller' }).waitFor();
  // The browser looked ahead for the scripts before the slash was added.
  proxy.strays.length = 0;

  const second = await context.newPage();
  await second.goto(north);
  await second.getByRole('button', { name: 'Sign in as supervisor' }).waitFor();
  await page.getByRole('button', { name: 'Sign in as signaller' }).click();
  await expect(second.locator('.top-bar')).toContainText('signaller');
  await second.close();
  const desk = deskOn(page, LOOP);
  await desk.live();
  await desk.look(400, 100);
  await desk.shows('3', 'red');
  await page.getByRole('button', { name: /Log$/ }).click();
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('link', { name: /CSV/ }).click(),
  ]);
  expect(readFileSync(await download.path(), 'utf8')).toContain('signaller signed in');
  expect((await (await context.request.get(`${proxy.url}/south/api/v1/session`)).json()).user).toBeNull();

  // The cookie changes, and no window says so.
  await context.request.post(`${north}api/v1/sign-in?base=/north`, { data: { user: 'supervisor' } });
  await page.getByRole('button', { name: 'Sign out' }).click();
  await desk.told('supervisor is now signed in here, and not signaller');
  proxy.cutSockets();
  await expect(page.getByText('no longer works for signaller')).toBeVisible();
  await page.getByRole('button', { name: 'Continue as supervisor' }).click();
  await desk.live();
  await context.request.post(`${north}api/v1/sign-in?base=/north`, { data: { user: 'maintainer' } });
  proxy.cutSockets();
  await page.getByRole('button', { name: 'Sign maintainer out' }).click();
  await page.getByRole('button', { name: 'Sign in as signaller' }).waitFor();
  expect([await context.cookies(), proxy.strays]).toEqual([[], []]);
});
