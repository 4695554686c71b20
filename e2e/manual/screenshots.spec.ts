/** `npm run screenshots`: every picture in the manual. */
import { join } from 'node:path';
import { LOOP, ROOT } from '../../lib/testing/sites';
import { expect, test } from '../support/desk';

test.describe.configure({ mode: 'parallel' });

async function save(page, name) {
  const tips = page.getByRole('button', { name: 'Dismiss' });
  if (await tips.isVisible()) await tips.click();
  await page.mouse.move(0, 0);
  await page.evaluate(() => document.activeElement?.blur());
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  await page.screenshot({ path: join(ROOT, `docs/pictures/${name}.png`), animations: 'disabled' });
}

/** Opens a page by its shortcut, and takes its picture once it shows some words. */
async function savePage(page, shortcut, words, name) {
  await page.evaluate(() => document.activeElement?.blur());
  await page.keyboard.press(shortcut);
  await expect(page.locator('section').getByText(words).last()).toBeVisible();
  await save(page, name);
}

async function give(other, ...commands) {
  for (const command of commands) expect(await other.give(...command)).toMatch(/^confirmed/);
}

async function withTrains(other) {
  for (const [signal, description] of Object.entries({ 1: '1A23', 24: '2B45', 36: '2K10' })) {
    await give(other, ['berth.interpose', signal, { description }]);
    await other.simulate({ action: 'add-train', target: signal, name: description, lengthM: 60 });
  }
}

test('a busy desk, and its pages', async ({ start, page }) => {
  const { desk, other, fail } = await start();
  await fail('miscount', 'DM-AC');
  await give(
    other,
    ['route.set', '7-11'],
    ['points.reverse', '206'],
    ['block.apply', '55', { reason: 'Broken rail' }],
    ['sweep.apply', 'DM-AC'],
  );
  await withTrains(other);
  await desk.type('DM');
  await expect(desk.inspector).toContainText('Sweep applied');
  await page.getByRole('button', { name: 'Whole site' }).click();
  await save(page, 'desk');

  await page.keyboard.press('Escape');
  await savePage(page, 't', '2K10', 'trains');
  await savePage(page, 'c', 'in force', 'areas');
  await savePage(page, 'i', 'Restart the railway', 'instructor');
  await fail('lamp', '21');
  await fail('both', '303');
  await expect(desk.alarms).toContainText('303 points');
  await savePage(page, 'a', 'Unacknowledged', 'alarms');
  await savePage(page, 'm', 'Retries', 'maintainer');
  await page.keyboard.press('l');
  const entry = page.getByRole('region', { name: 'Log' }).getByRole('listitem').first();
  await expect(entry).toBeVisible();
  await save(page, 'log');
  await entry.getByRole('button').click();
  await expect(page.getByRole('region', { name: 'Replay' }).getByRole('status').first()).not.toBeEmpty();
  await save(page, 'replay');
});

test('setting a route, a worksite, and a failed link', async ({ start, page }) => {
  const { desk, fail } = await start();
  await desk.look(800, 250, 1.2);
  await desk.click('7');
  await expect(desk.outcomes).toContainText(/exit/);
  await save(page, 'route');

  await page.keyboard.press('Escape');
  await desk.type('worksite P1 DF');
  await expect(page.getByRole('form', { name: 'New worksite' })).toContainText('Signals to block');
  await save(page, 'worksite');

  await page.keyboard.press('Escape');
  await page.keyboard.press('Escape');
  await desk.look(1400, 220, 0.95);
  await fail('cut', 'thornwick');
  await expect(desk.alarms).toContainText('Remote control of Thornwick has failed');
  await save(page, 'integrity');

  await desk.click('OVR');
  await page.getByRole('region', { name: 'Override' }).getByRole('button', { name: 'AUTO' }).click();
  await desk.confirm();
  await desk.told(/Confirmed.*AUTO/);
  await save(page, 'override');
});

test('the crossing loop', async ({ start, page }) => {
  await page.setViewportSize({ width: 1400, height: 560 });
  const { other } = await start({ site: LOOP });
  await give(other, ['route.set', '1-5']);
  await save(page, 'crossing-loop');
});
