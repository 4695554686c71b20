import { expect, test } from '../support/desk';

test('an instructor adds a train, drives it past a signal at danger, and pauses the railway', async ({
  page,
  start,
}) => {
  const { desk, other } = await start({ user: 'instructor' });
  const pane = page.getByRole('region', { name: 'Instructor' });
  await page.getByLabel('Set routes for trains automatically').click();
  await expect(page.getByLabel('Set routes for trains automatically')).not.toBeChecked();
  await desk.look(300, 200);
  await desk.click('1');
  await page.getByLabel('Name').fill('2D01');
  await page.getByRole('button', { name: 'Add a train at this signal' }).click();
  const row = pane.getByRole('row', { name: /2D01/ });
  await expect(row).toContainText('Waiting at signal 1');
  await desk.shows([195, 200], 'gold', 8);
  await page.getByRole('button', { name: 'Add a train at this signal' }).click();
  await desk.told('Simulator: There is already a train 2D01');

  await pane.getByRole('button', { name: '×10' }).click();
  await row.getByRole('button', { name: 'Pass at danger' }).click();
  await expect(pane.getByRole('log')).toContainText('2D01 passed signal 1 at danger');
  await row.getByRole('button', { name: 'Authorise' }).click();
  await expect(row).toContainText('Waiting at signal 5', { timeout: 30_000 });

  await pane.getByRole('button', { name: 'Pause' }).click();
  await expect(page.getByText('SIMULATION PAUSED')).toBeVisible();
  await row.getByRole('button', { name: 'Remove' }).click();
  await expect(pane).toContainText('There are no trains');
  await expect.poll(() => other.state('P2').occupied).toBe(false);
  await expect(page.getByLabel('Link junction working')).toBeVisible();
});

test('a signaller works an exercise alone, and is debriefed on a command that the desk refused', async ({
  page,
  start,
}) => {
  const { desk } = await start();
  await page.keyboard.press('i');
  await page.getByLabel('Exercise').selectOption('Protecting a worksite');
  await page.getByRole('button', { name: 'Start exercise' }).click();
  const pane = page.getByRole('region', { name: 'Exercise' });
  await expect(pane).toBeVisible();
  await expect(page.getByRole('group', { name: 'Cut link' })).toHaveCount(0);
  await pane.getByRole('button', { name: '×10' }).click();
  await expect(pane.getByRole('log')).toContainText('I need platform 2 line');
  await pane.getByRole('button', { name: 'Pause' }).click();

  await desk.type('P2 block Gang');
  await desk.told('Confirmed');
  await desk.type('1-5 set');
  await desk.told('Refused');
  await pane.getByRole('button', { name: 'End exercise' }).click();
  const debrief = page.getByRole('dialog', { name: 'Debrief: Protecting a worksite, seed 1' });
  await expect(debrief.getByRole('region', { name: 'Expected commands' })).toContainText('1 of 1 given when due');
  await expect(debrief.getByRole('region', { name: 'Refused commands' })).toContainText(/Set route 1-5.*P2/);
});
