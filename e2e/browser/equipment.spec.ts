import { expect, test } from '../support/desk';

test('a ground frame is released through a dialog, drawn as released, and locked again', async ({ start }) => {
  const { desk } = await start();
  await desk.look(1090, 160, 2);
  const lever = [1097, 141];
  await desk.lacks(lever, 'pale', 2);
  await desk.choose('GF1', 'Give the release…');
  await desk.confirm();
  await desk.told('Confirmed: Ground frame GF1 is released');
  await desk.shows(lever, 'pale', 2);
  await desk.type('GF1 lock');
  await desk.told('Confirmed: Ground frame GF1 is locked');
  await desk.lacks(lever, 'pale', 2);
});

test('a slip is drawn and alarmed, and a frozen Dupline shows as lost integrity', async ({ start }) => {
  const { desk, fail, restore } = await start();
  await desk.look(1310, 520, 2);
  await desk.click('SLIP1');
  await desk.inspector.getByRole('button', { name: 'Slip detected' }).click();
  await desk.shows('SLIP1', 'orange', 10);
  await expect(desk.alarms).toContainText('Slip detector SLIP1: slip detected');

  await fail('frozen', 'lineside');
  await desk.shows('SLIP1', 'magenta', 10);
  await desk.lacks('SLIP1', 'orange', 10);
  await expect(desk.inspector).toContainText('its indications have frozen');
  await restore('frozen', 'lineside');
  await desk.shows('SLIP1', 'orange', 10);
});

test('the status page shows equipment with no symbol, and a maintainer changes mastership from it', async ({
  start,
  page,
}) => {
  const { desk, fail, other } = await start({ user: 'maintainer' });
  await page.keyboard.press('s');
  const status = page.getByRole('region', { name: 'Status' });
  await fail('indicate', 'AJ_AIR.pressureOk');
  await status.getByLabel('Only equipment with a fault').check();
  await expect(status.getByRole('listitem')).toHaveText([/Air system Aldermoor.*Low pressure/]);

  const from = other.messages.length;
  await status.getByRole('button', { name: 'Make side B master' }).click();
  await desk.confirm();
  await desk.told('Confirmed: Side B is master of link junction');
  await fail('cut', 'junction/B');
  await expect(status).toContainText('Side A, master: working');
  await expect(page.getByLabel('Link junction side B failed')).toBeVisible();
  await expect(status.getByRole('button', { name: 'Make side B master' })).toBeDisabled();
  expect(
    other.messages.slice(from).flatMap(({ objects = [] }) => objects.filter(({ integrity }) => integrity === 'lost')),
  ).toEqual([]);
});

test('the status page shows nothing as healthy while the server is not heard', async ({ start, page }) => {
  const { server } = await start();
  await page.keyboard.press('s');
  const status = page.getByRole('region', { name: 'Status' });
  await expect(status).toContainText('Healthy');
  server.child.kill('SIGSTOP');
  await expect(status).toContainText('Integrity lost');
  await expect(status).not.toContainText(/Healthy|[Ww]orking|master:/);
});
