import { expect, test } from '../support/desk';

const [track, badge] = [[1305, 200], 'DL-AC'];

test('a failed axle counter is reset by the guided steps', async ({ start, page }) => {
  const { desk } = await start();
  await desk.look(1340, 240, 2);
  await page.getByRole('group', { name: 'Fail axle counter' }).getByRole('button', { name: 'DL' }).click();
  await desk.shows(track, 'red');
  await desk.shows(badge, 'orange', 8);
  await expect(desk.alarms).toContainText('Axle counter DL has failed');

  await desk.click(badge);
  const next = desk.inspector.locator('[aria-current=step]');
  await expect(next).toContainText('Apply sweep');
  await expect(desk.inspector).toContainText('Apply sweep to DL first');
  await next.getByRole('button').click();
  await desk.told('Confirmed: Sweep applied to DL');
  await desk.shows([1350, 217], 'pale', 7);

  await expect(next).toContainText('Preparatory reset');
  await next.getByRole('button').click();
  await desk.confirm();
  await desk.told('Confirmed: Preparatory reset accepted on DL');
  await expect(next).toContainText('Awaiting sweep');

  await desk.inspector.getByRole('button', { name: 'Run a sweep train' }).click();
  await expect(next).toContainText('remove sweep', { timeout: 60_000 });
  await desk.shows(track, 'red');
  await desk.lacks(badge, 'orange', 20);
  await next.getByRole('button').click();
  await desk.confirm();
  await desk.told('Confirmed: Sweep removed from DL');
  await desk.seen(track).toEqual(['grey']);
  await expect(next).toBeHidden();
});

test('URE lets the technician reset, and resets nothing itself', async ({ start }) => {
  const { desk, fail } = await start();
  await desk.look(1340, 240, 2);
  await fail('miscount', 'DL');
  await desk.shows(track, 'red');
  await desk.click(badge);
  const technician = desk.inspector.getByRole('button', { name: 'Reset as the technician' });
  await technician.click();
  await desk.told('The signaller has not enabled URE');
  await desk.choose(badge, 'Enable URE…');
  await desk.confirm();
  await desk.told('Confirmed: URE enabled on DL');
  await desk.shows([1350, 217], 'pale', 7);
  await desk.shows(track, 'red');
  await technician.click();
  await desk.seen(track).toEqual(['grey']);
  await desk.choose(badge, 'Remove URE');
  await desk.told('Confirmed: URE removed from DL');
  await desk.lacks([1340, 220], 'pale', 3);
});

test('low-low and high-high indications show as undefined', async ({ start }) => {
  const { desk, fail, restore } = await start();
  await desk.look(1340, 240, 2);
  await desk.click(badge);
  for (const [fault, words] of [
    ['sweep-low', 'Sweep'],
    ['sweep-high', 'Sweep'],
    ['ure-low', 'URE'],
    ['ure-high', 'URE'],
  ]) {
    await fail(fault, 'DL');
    await expect(desk.inspector).toContainText(`${words} undefined`);
    await desk.shows(badge, 'orange', 8);
    await expect(
      desk.inspector.getByRole('button', { name: words === 'URE' ? 'Enable URE' : 'Apply sweep' }),
    ).toBeDisabled();
    await restore(fault, 'DL');
    await desk.lacks(badge, 'orange', 8);
  }
});
