import { expect, test } from '../support/desk';

test('a vital block on a track is solid, names its reason, cancels nothing, and bars both directions', async ({
  start,
  page,
}) => {
  const { desk } = await start();
  await desk.look(700, 240);
  await desk.type('1 5 m');
  await desk.told('Confirmed');
  await desk.choose('P2', 'Apply block', 'Work on track');
  await desk.told('Confirmed: Track P2 blocked in the interlocking');
  await desk.seen('P2', 2).toEqual(['cyan']);
  await expect(desk.inspector).toContainText(
    /Blocked: Work on track.*Vital.*By signaller, \d+ \w+,? (at )?\d\d:\d\d:\d\d/,
  );
  await desk.shows('1', 'yellow');

  await desk.type('1 x');
  await desk.told('cancelled');
  for (const [entrance, exit] of [
    ['1', '5'],
    ['10', '4'],
  ]) {
    await desk.click(entrance);
    await desk.click(exit);
    await expect(desk.outcomes).toContainText(`${entrance} to ${exit}: Track P2 is blocked: Work on track`);
    await desk.told('Refused: Track P2 is blocked');
    await page.keyboard.press('Escape');
  }

  await desk.choose('P2', 'Remove block…');
  await expect(page.getByRole('alertdialog')).toContainText(/Remove block: track P2.*Work on track/);
  await expect(page.getByRole('alertdialog').getByRole('button', { name: 'Remove block' })).toBeDisabled();
  await desk.confirm();
  await desk.told('Confirmed: Block removed');
  await desk.lacks('P2', 'cyan', 10);
});

test('blocks that Signaldesk holds on a signal, points and a route are outlined, and each bars its routes', async ({
  start,
  page,
}) => {
  const { desk } = await start();
  await desk.look(700, 240);
  await desk.click('7');
  await desk.inspector.getByLabel('Reason for the block').fill('<b>Lamp</b> change');
  await page.keyboard.press('Enter');
  await desk.told('Signal 7 blocked by Signaldesk');
  await desk.choose('103', 'Apply block', 'Obstruction');
  await desk.told('103 points blocked by Signaldesk');
  await desk.click('9');
  await desk.inspector.getByRole('button', { name: 'Inspect route 9-31' }).click();
  await desk.inspector.getByRole('button', { name: 'Apply block' }).click();
  await desk.told('Route 9-31 blocked by Signaldesk');

  for (const collar of [
    [795, 244],
    [423, 200],
    [828, 340],
  ]) {
    await desk.shows(collar, 'cyan', 9);
    await desk.lacks(collar, 'cyan', 1);
  }
  for (const [line, reason] of [
    ['7 11', '<b>Lamp</b> change'],
    ['4 12', 'Obstruction'],
    ['9 31', 'Route 9-31 is blocked'],
  ]) {
    await desk.type(line);
    await desk.told(new RegExp(`Refused: .*${reason}`));
  }
  await desk.inspector.getByRole('button', { name: 'Close' }).click();
  await expect(desk.inspector.getByRole('listitem')).toHaveCount(3);
});

test('a confirmation lapses when its object changes', async ({ start, page }) => {
  const { desk, fail, other } = await start();
  await other.give('block.apply', 'P1');
  await desk.look(700, 240);
  await desk.choose('P1', 'Remove block…');
  await page.getByRole('alertdialog').getByRole('checkbox').check();
  await fail('occupied', 'P1');
  await expect(page.getByRole('alertdialog')).toBeHidden();
  await desk.told('Track P1 changed, so nothing was sent');
  await desk.shows('P1', 'cyan');
});

test('Escape leaves a half-typed reason, and a slash starts each of several commands', async ({ start, page }) => {
  const { desk, other } = await start();
  await desk.type('23');
  await desk.inspector.getByLabel('Reason for the block').fill('not after all');
  await page.keyboard.press('Escape');
  for (const id of ['52', '55']) {
    await page.keyboard.type(`/${id} block x\n`);
    await desk.told(`Signal ${id} blocked`);
  }
  expect((await other.get('objects')).filter(({ blocks }) => blocks.length > 0).map(({ id }) => id)).toEqual([
    '55',
    '52',
  ]);
});
