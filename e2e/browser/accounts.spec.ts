import { Database } from '../../lib/journal/sqlite';
import { addUser, freePort, onFreePorts, PASSWORD, running } from '../support/processes';
import { copySite, LOOP, scratch } from '../../lib/testing/sites';
import { deskOn, expect, test } from '../support/desk';

test('a viewer sees the railway and can change nothing', async ({ start, page }) => {
  const { desk, other, fail } = await start({ user: 'viewer' });
  await desk.look(700, 240);
  await other.give('route.set', '1-5');
  await fail('miscount', 'BA');
  await desk.shows('P2', 'white');
  await desk.click('5');
  await expect(desk.inspector).toContainText('The viewer role cannot give controls');
  await desk.lacks('11', 'blue', 16);
  await desk.click('1', { button: 'right' });
  await expect(page.getByRole('menuitem')).toHaveCount(6);
  await expect(page.getByRole('menuitem', { disabled: false })).toHaveCount(0);
  await page.keyboard.press('Escape');
  await expect(desk.alarms).toContainText('Axle counter BA');
  await expect(page.getByRole('button', { name: /Acknowledge|Fail lamp/ })).toHaveCount(0);
  await desk.type('ack');
  await desk.told('Refused: The viewer role cannot acknowledge');
  expect(
    (
      await page.request.post(new URL('/api/v1/simulation', page.url()).href, {
        data: { action: 'fail', fault: 'cut', target: 'branch' },
      })
    ).status(),
  ).toBe(403);
});

test.describe(() => {
  test.use({ allowedErrors: [['status of 401', 'ERR_CONNECTION_REFUSED', 'ERR_CONNECTION_RESET'], { scope: 'test' }] });

  test('with real accounts, a signaller signs in, rides out a restart, and everything is in the journal', async ({
    page,
    cleanUp,
  }) => {
    const [site, data] = [await onFreePorts(copySite(LOOP, cleanUp)), scratch(cleanUp)];
    addUser(data, 'pat', 'signaller');
    await running(['simulate', site, '--no-trains'], cleanUp);
    const serve = ['serve', site, '--port', String(await freePort()), '--data', data];
    const server = await running(serve, cleanUp);
    await page.goto(server.url);
    await page.getByLabel('Name').fill('pat');
    for (const password of ['not the password', PASSWORD]) {
      await page.getByLabel('Password').fill(password);
      await page.getByRole('button', { name: 'Sign in' }).click();
      if (password !== PASSWORD) await expect(page.getByText('Wrong name or password')).toBeVisible();
    }
    const desk = deskOn(page, site);
    await desk.live();
    await expect(page.getByText('SIMULATION')).toBeHidden();
    await desk.look(430, 30);
    await desk.click('1');
    await desk.told('Take control of Wattle Creek first');
    await desk.inspector.getByRole('button', { name: 'Take control' }).click();
    await desk.told('You control Wattle Creek');
    await desk.click('1');
    await desk.click('3');
    await desk.told('Confirmed: Route 1-3 set');
    await expect(desk.inspector).toContainText(/Route 1-3 set.*Cleared|Cleared.*Route 1-3 set/);

    await server.stop('SIGKILL');
    await desk.seen('MT', 6).toEqual(['magenta']);
    await running(serve, cleanUp);
    await desk.seen('MT', 2).toEqual(['white']);
    await page.getByRole('button', { name: 'Sign out' }).click();
    await expect(page.getByLabel('Password')).toBeVisible();

    const journal = new Database(`${data}/journal.sqlite`, { readonly: true });
    const events = journal
      .prepare('SELECT event FROM entries')
      .pluck()
      .all()
      .map((text) => JSON.parse(text));
    journal.close();
    for (const event of [
      { type: 'signIn', user: 'pat', ok: false },
      { type: 'command', user: 'pat', from: '127.0.0.1', name: 'route.set', target: '1-3' },
      { type: 'controls', bits: { '1-3RSR': 1 } },
      { type: 'indications', bits: expect.objectContaining({ '1-3NLR': 0 }) },
      { type: 'outcome', status: 'confirmed', target: '1-3' },
    ]) {
      expect(events).toContainEqual(expect.objectContaining(event));
    }
  });
});
