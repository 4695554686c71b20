import { once } from 'node:events';
import { appendFileSync, cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import Provider from 'oidc-provider';
import { freePort, onFreePorts, running, signaldesk, started } from '../support/processes';
import { copySite, editFile, LOOP, ROOT, scratch } from '../../lib/testing/sites';
import { deskOn, expect, test } from '../support/desk';

test('single sign-on, through a real provider, lets in only a verified address that has an account', async ({
  page,
  cleanUp,
}) => {
  const [site, data] = [await onFreePorts(copySite(LOOP, cleanUp)), scratch(cleanUp)];
  const [port, providerPort] = [await freePort(), await freePort()];
  // Another host name makes it another site, as a real provider is.
  const [url, issuer] = [`http://127.0.0.1:${port}`, `http://localhost:${providerPort}`];
  for (const name of ['pat@example.org', 'unverified@example.org'])
    signaldesk(['user', 'add', name, '--role', 'maintainer', '--no-password', '--data', data]);
  const args = [
    'serve',
    site,
    '--port',
    String(port),
    '--data',
    data,
    '--oidc-issuer',
    issuer,
    '--oidc-client',
    'desk',
  ];
  await running(args, cleanUp, { env: { ...process.env, SIGNALDESK_OIDC_SECRET: 'a secret' } });
  const start = () => page.getByRole('button', { name: 'Single sign-on' }).click();
  await page.goto(url);
  await start();
  await expect(page.getByText('provider cannot be reached')).toBeVisible();

  const provider = new Provider(issuer, {
    clients: [{ client_id: 'desk', client_secret: 'a secret', redirect_uris: [`${url}/api/v1/sso/callback`] }],
    claims: { email: ['email', 'email_verified'] },
    findAccount: (_, id) => ({
      accountId: id,
      claims: () => ({ sub: id, email: id, email_verified: !id.startsWith('un') }),
    }),
  });
  // Its own pages would fetch a font from the internet, and it has no icon.
  provider.use(async (context, next) => {
    if (context.path === '/favicon.ico') return void (context.status = 204);
    await next();
    if (typeof context.body === 'string') context.body = context.body.replace(/@import url\([^)]*\);/g, '');
  });
  const listener = provider.listen(providerPort, 'localhost');
  await once(listener, 'listening');
  cleanUp(() => (listener.close(), listener.closeAllConnections()));
  async function as(email) {
    await page.context().clearCookies();
    await start();
    await page.locator('[name=login]').fill(email);
    await page.locator('[name=password]').fill('anything');
    await page.getByRole('button', { name: 'Sign-in' }).click();
    await page.getByRole('button', { name: 'Continue' }).click();
  }
  await as('lee@example.org');
  await expect(page.getByText('you have no account here')).toBeVisible();
  await as('unverified@example.org');
  await expect(page.getByText('has not verified')).toBeVisible();
  await start();
  await page.waitForURL(/interaction/);
  await page.goto(`${url}/api/v1/sso/callback?code=made-up&state=wrong`);
  await expect(page.getByText('Single sign-on failed')).toBeVisible();
  await as('pat@example.org');
  await deskOn(page, site).live();
  await expect(page.locator('.top-bar')).toContainText('pat@example.org maintainer');
});

test("users' text stays text, on the desk, in the register and in the log", async ({ start, page }) => {
  const { desk, other } = await start();
  const markup = '<img id=made src=x onerror=alert(1)>';
  await other.give('block.apply', 'P2', { reason: markup, holder: '<b id=made>Lee</b>' });
  await other.give('berth.interpose', '5', { description: '<hr>' });
  await other.give('area.stop', markup);
  await desk.type('P2');
  await expect(desk.inspector).toContainText(markup);
  await page.keyboard.press('Escape');
  for (const [name, text] of [
    ['Protection', markup],
    ['Log', markup],
    ['Trains', '<hr>'],
  ]) {
    await page
      .getByRole('button', { name: new RegExp(`${name}$`) })
      .first()
      .click();
    await expect(page.locator('.page')).toContainText(text);
    await expect(page.locator('#made, .page hr')).toHaveCount(0);
  }
});

test.describe(() => {
  test.use({ allowedErrors: [['ERR_CONNECTION_REFUSED', 'ERR_CONNECTION_RESET'], { scope: 'test' }] });

  test('a tab that is left open reloads after an upgrade or a change of site, and not after a mere restart', async ({
    page,
    cleanUp,
  }) => {
    const [site, data, installed] = [copySite(LOOP, cleanUp), scratch(cleanUp), scratch(cleanUp)];
    for (const name of ['dist', 'out', 'package.json'])
      cpSync(join(ROOT, name), join(installed, name), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules'), join(installed, 'node_modules'));
    const args = [
      join(installed, 'dist/cli.js'),
      'demo',
      site,
      '--port',
      String(await freePort()),
      '--data',
      data,
      '--no-trains',
    ];
    let server = await started(process.execPath, args, /http:\S+\n/, cleanUp);
    await page.goto(server.url);
    await page.getByRole('button', { name: 'Sign in as signaller' }).click();
    let loads = 0;
    page.on('load', () => loads++);
    const desk = deskOn(page, site);
    for (const [expected, change] of [
      () => undefined,
      () => appendFileSync(join(installed, 'out/index.html'), '<!-- later -->'),
      () => editFile(join(site, 'site.yaml'), ['Wattle Creek', 'Wattle Flat']),
    ].entries()) {
      await desk.live();
      await server.stop('SIGTERM');
      await expect(page.getByText('SERVER LOST')).toBeVisible();
      change();
      server = await started(process.execPath, args, /http:\S+\n/, cleanUp);
      await desk.live();
      expect(loads).toBe(expected);
    }
    await expect(page.getByRole('heading', { name: 'Wattle Flat' })).toBeVisible();
  });
});
