import { join } from 'node:path';
import AxeBuilder from '@axe-core/playwright';
import { running, signaldesk } from '../support/processes';
import { scratch } from '../../lib/testing/sites';
import { deskOn, expect, test } from '../support/desk';

async function accessible(page) {
  const { violations } = await new AxeBuilder({ page })
    .withTags(['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa'])
    .analyze();
  expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 140)}`))).toEqual([]);
}
const button = (within, name) => within.getByRole('button', { name, exact: true });

test('exactly the selected alarms are acknowledged or shelved, and the figures count them', async ({ page, start }) => {
  const { desk, fail, other } = await start();
  for (const track of ['DL', 'DM', 'BA']) await fail('miscount', track);
  await page.keyboard.press('a');
  const list = page.getByRole('region', { name: 'All alarms' });
  for (const track of ['DL', 'BA']) await list.getByLabel(`Select Axle counter ${track}`).check();
  await fail('miscount', 'UF');
  await expect(list.getByRole('listitem')).toHaveCount(4);
  await button(list, 'Acknowledge selected').click();
  await list.getByLabel('Select Axle counter DM').check();
  await list.getByLabel('Reason').fill('Maintainer on site');
  await button(list, 'Shelve').click();
  await expect(list).toContainText('by signaller: Maintainer on site');
  expect((await other.get('alarms')).map(({ object, state }) => `${object} ${state}`).sort()).toEqual([
    'BA-AC acknowledged',
    'DL-AC acknowledged',
    'DM-AC shelved',
    'UF-AC unacknowledged',
  ]);
  await expect(desk.alarms).not.toContainText('DM');
  await accessible(page);
  await button(list, 'Figures').click();
  await expect(list.getByRole('table', { name: 'The worst sources' }).getByRole('row')).toHaveCount(5);
  await accessible(page);
});

test('a moment is found in the log and replayed, while live alarms still come, and then exported', async ({
  page,
  start,
  cleanUp,
}) => {
  const { desk, fail, other } = await start();
  await other.give('route.set', '1-5');
  await other.give('route.cancel', '1-5');
  await page.keyboard.press('l');
  const log = page.getByRole('region', { name: 'Log' });
  await log.getByLabel('Kind').selectOption('command');
  await log.getByLabel('Text').fill('signaller: cancel');
  await expect(log.getByRole('listitem')).toHaveCount(1);
  await accessible(page);
  await log.getByRole('listitem').getByRole('button').click();

  const replay = page.getByRole('region', { name: 'Replay' });
  await expect(page).toHaveURL(/\?replay=.*&seq=\d+/);
  await page.reload();
  await expect(replay.getByRole('status').first()).toContainText('signaller: Cancel route 1-5');
  await desk.look(700, 200);
  await desk.shows([700, 200], 'white');
  await desk.live();
  const sent = [];
  await page.exposeFunction('sent', (text) => sent.push(text));
  await page.evaluate(() => (WebSocket.prototype.send = (text) => window.sent(text)));
  await desk.click('5');
  await desk.click('5', { button: 'right' });
  await expect(replay.getByRole('heading', { name: 'Signal 5' })).toBeVisible();
  await expect(page.locator('#command-line, [role=menu]')).toHaveCount(0);
  await fail('miscount', 'DL');
  await expect(desk.alarms).toContainText('Axle counter DL has failed');
  await expect(replay).not.toContainText('Axle counter DL has failed');
  await accessible(page);

  await page.keyboard.press('.');
  await expect(replay.getByRole('status').first()).not.toContainText('signaller: Cancel');
  await page.keyboard.press(',');
  await expect(replay.getByRole('status').first()).toContainText('signaller: Cancel');
  await page.keyboard.press('p');
  await desk.lacks([700, 200], 'white');
  await expect(replay).toContainText('Axle counter DL has failed');
  expect(sent.filter((text) => JSON.parse(text).type !== 'pong')).toEqual([]);

  const file = join(scratch(cleanUp), 'period.replay');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    replay.getByRole('link', { name: 'Export this period' }).click(),
  ]);
  await download.saveAs(file);
  await desk.alarms.getByRole('button', { name: 'Axle counter DL has failed' }).click();
  await expect(desk.inspector).toContainText('Track DL');
  await expect(page).not.toHaveURL(/replay=/);

  await page.goto((await running(['replay', file, '--port', '0'], cleanUp)).url);
  await expect(page.getByRole('banner')).toContainText(/SIMULATION.*seals are sound/);
  const archive = deskOn(page);
  await expect(page.locator('canvas')).toBeVisible();
  await archive.look(700, 200);
  await archive.shows([700, 200], 'magenta', 12);
  await page.locator('.timeline .command').last().click();
  await archive.shows([700, 200], 'white');
});

test('a maintainer measures a reset pulse, reads the wire, and is told why', async ({ page, start, cleanUp }) => {
  const { desk, fail, other } = await start({ user: 'maintainer' });
  await fail('miscount', 'BA');
  await expect(desk.alarms).toContainText('Axle counter BA');
  await desk.alarms.getByRole('button', { name: 'Axle counter BA has failed' }).click();
  await desk.inspector.getByText('Why is it like this?').click();
  await expect(desk.inspector).toContainText('Occupied, since BAKR is 0');
  await page.keyboard.press('m');
  const pane = page.getByRole('region', { name: 'Maintainer' });
  await expect(pane).toContainText('junction, side A, master: up');
  await expect(pane.getByRole('img', { name: /Response time: [\d.]+ ms/ })).toHaveCount(6);
  await accessible(page);

  await button(pane, 'Bits').click();
  await pane.getByLabel('Chart BA_PREP_RESET(R)').check();
  await accessible(page);
  await button(pane, 'Timing').click();
  await button(pane, '1 min').click();
  for (const name of ['sweep.apply', 'reset.prepare']) await other.give(name, 'BA-AC');
  await expect(pane.locator('.timing .high')).toContainText(/\d\.\d{3} s/);
  await button(pane, 'Hold').click();
  await expect(button(pane, 'Follow live')).toBeVisible();
  const length = /\d\.\d{3} s/.exec(await pane.locator('.timing .high').textContent())[0];
  const { x, y, width } = await pane.locator('.timing .high').boundingBox();
  for (const edge of [x - 2, x + width + 1]) await page.mouse.click(edge, y + 5);
  await expect(pane.getByRole('status')).toHaveText(`${length} between the marks`);
  await accessible(page);

  await button(pane, 'Protocol').click();
  await expect(pane.getByRole('table')).toContainText('FB poll, station 1');
  const file = join(scratch(cleanUp), 'capture.jsonl');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    pane.getByRole('link', { name: 'Save a capture' }).click(),
  ]);
  await download.saveAs(file);
  expect(signaldesk(['decode', 'genisys', file]).stdout).toContain('FB poll, station 1');
  await button(pane, 'Hold').click();
  await accessible(page);

  await fail('lamp', '21');
  await other.give('points.reverse', '303');
  await fail('cut', 'branch');
  await button(pane, 'Locations').click();
  await expect(pane.getByRole('row', { name: /^Thornwick (?!override)/ })).toContainText('Signal 21');
  await expect(pane.getByRole('row', { name: /Kestle/ })).toContainText('not known');
  await accessible(page);
  await button(pane, 'Trends').click();
  await expect(pane.getByRole('row', { name: /303 reverse/ })).toContainText(/\d\.\d s/);
  await accessible(page);
});

test('a viewer on a phone has the diagram, alarms and replay, and no log', async ({ page, start }) => {
  await page.setViewportSize({ width: 390, height: 800 });
  const { desk, fail } = await start({ user: 'viewer' });
  await fail('miscount', 'DL');
  await desk.alarms.getByRole('button', { name: 'All alarms: 1' }).click();
  await expect(page.getByRole('region', { name: 'All alarms' })).toContainText('Axle counter DL has failed');
  await expect(page.getByRole('checkbox').or(page.getByRole('button', { name: /Log|Maintainer|Shelve/ }))).toHaveCount(
    0,
  );
  await accessible(page);
  await page.getByRole('button', { name: 'Replay' }).click();
  await expect(page.getByRole('button', { name: 'Play' })).toBeInViewport();
  await expect(page.locator('canvas')).toBeVisible();
  await expect(page.getByRole('link', { name: 'Export this period' })).toHaveCount(0);
  await expect(desk.alarms).toContainText('LIVE');
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  await accessible(page);
});
