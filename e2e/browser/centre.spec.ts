import AxeBuilder from '@axe-core/playwright';
import { deskOn, expect, test } from '../support/desk';

const accessible = async (page) =>
  expect((await new AxeBuilder({ page }).withTags(['wcag2a', 'wcag2aa', 'wcag21aa']).analyze()).violations).toEqual([]);

test('an area is offered to a new account, read and accepted, and then taken by force', async ({
  start,
  page,
  browser,
  cleanUp,
}) => {
  const { desk, server } = await start({ user: 'supervisor' });
  await page.keyboard.press('u');
  const form = page.getByRole('form', { name: 'New account' });
  await form.getByLabel('Name').fill('lee');
  await form.getByLabel('Password').fill('correct horse');
  await form.getByRole('button').click();
  await expect(page.getByRole('table', { name: 'Accounts' })).toContainText('lee');
  await accessible(page);
  await desk.type('take aj');
  await desk.told('You control Aldermoor Junction');
  await desk.type('105 r');
  await desk.told('105 points keyed reverse');

  const context = await browser.newContext();
  cleanUp(() => context.close());
  const lee = deskOn(await context.newPage());
  await lee.page.goto(server.url);
  await lee.page.getByRole('button', { name: 'Use an account' }).click();
  await lee.page.getByLabel('Name').fill('lee');
  await lee.page.getByLabel('Password').fill('correct horse');
  await lee.page.getByRole('button', { name: 'Sign in', exact: true }).click();
  await lee.live();
  await lee.type('7 11');
  await lee.told('Aldermoor Junction is controlled by supervisor');

  await page.getByRole('button', { name: /Controlling AJ/ }).click();
  await page.getByRole('button', { name: 'Offer to lee' }).click();
  await lee.page.getByRole('button', { name: /Offered: AJ/ }).click();
  await lee.page.getByRole('button', { name: 'Read handover' }).click();
  const handover = lee.page.getByRole('alertdialog');
  await expect(handover).toContainText('105 points keyed reverse');
  await handover.getByRole('checkbox').check();
  await desk.type('P1 block Broken rail');
  await expect(handover).toContainText('Track P1 blocked: Broken rail');
  await expect(handover.getByRole('checkbox')).not.toBeChecked();
  await desk.told('blocked in the interlocking');
  await lee.confirm();
  await lee.told('You control Aldermoor Junction');

  await page.getByRole('button', { name: 'Take by force' }).click();
  await page.getByRole('alertdialog').getByLabel('Reason').fill('Relief');
  await accessible(page);
  await desk.confirm();
  await expect(lee.page.getByRole('button', { name: /No area/ })).toBeVisible();
});

test('a worksite is marked out, blocked, printed and lifted by its code; and a long route is fleeted and stopped', async ({
  start,
  page,
}) => {
  const { desk } = await start();
  await desk.look(700, 240, 1.2);
  await page.keyboard.press('p');
  await page.getByRole('button', { name: 'New worksite' }).click();
  await desk.look(700, 240, 1.2);
  await desk.click('P1');
  const form = page.getByRole('form', { name: 'New worksite' });
  await expect(form).toContainText(/SectionsP1Signals to block.*52.*Routes to block.*1-3/);
  await form.getByLabel('Holder').fill('Kim <b>');
  await form.getByRole('button', { name: 'Block them all' }).click();
  const code = await page.locator('.release-code').textContent();
  await page.getByRole('button', { name: 'The holder has the code' }).click();
  await desk.shows('P1', 'cyan');

  await page.getByRole('button', { name: 'Protection' }).click();
  await accessible(page);
  await page.emulateMedia({ media: 'print' });
  await expect(page.locator('.workstation')).toBeHidden();
  await expect(page.locator('.printed').getByRole('table', { name: 'Worksites' })).toContainText('Kim <b>');
  await page.emulateMedia({ media: 'screen' });
  await page.getByRole('button', { name: 'Lift…' }).click();
  await page.getByLabel('Release code').fill('AAAA-AAAA');
  await desk.confirm();
  await expect(page.getByRole('alertdialog')).toContainText('That is not the release code');
  await page.getByLabel('Release code').fill(code);
  await desk.confirm();
  await desk.told('Worksite W1 is lifted');
  await page.getByRole('button', { name: 'Protection' }).click();

  await desk.look(700, 240, 1.2);
  await desk.click('1');
  await desk.click('11');
  await page.getByRole('radio', { name: '1-3, 3-11', exact: true }).check();
  await desk.shows('P1', 'blue', 9);
  await page.getByRole('button', { name: 'Set 2 routes' }).click();
  await desk.told('Long route set: 1-3, 3-11');
  await desk.choose('1', 'Fleeting on');
  await desk.told('Signal 1 is fleeting');
  await desk.type('stop AJ');
  await desk.told('All signals in Aldermoor Junction are at stop');
  await expect(desk.alarms).toContainText('Signal 1 is no longer fleeting');
  await desk.lacks('P1', 'white');
});

test('with its link cut, Thornwick keeps trains moving in AUTO, and is restored with no signal going back in front of one', async ({
  start,
  page,
}) => {
  const { desk, other, fail, restore } = await start();
  const panel = page.getByRole('region', { name: 'Override' });
  const lamp = (name) => expect(panel.getByRole('img', { name })).toBeVisible();
  const trains = async () => (await other.get('simulation')).running;
  await desk.look(1750, 200, 1.3);
  await fail('cut', 'thornwick');
  await expect(desk.alarms).toContainText('Remote control of Thornwick has failed: controls and indications');
  await desk.click('OVR');
  await lamp('Control fault: fault');
  await lamp('Indication fault: fault');
  await panel.getByRole('button', { name: 'Silence failure alarm' }).click();
  // The edge's bar stands well clear of the hatching, and flashes.
  await desk.shows([1283, 188], 'magenta', 2);
  await desk.lacks([1283, 188], 'magenta', 2);
  await panel.getByRole('button', { name: 'AUTO' }).click();
  await desk.confirm();
  await lamp('AUTO proving: steady');
  await lamp('Routes locked: steady');
  await accessible(page);

  await other.simulate({ action: 'speed', factor: 20 });
  for (const name of ['First', 'Second']) {
    expect(await other.simulate({ action: 'add-train', target: 'A13', to: 'DT', name })).toEqual({});
    await expect.poll(trains, { intervals: [100] }).toEqual([]);
  }
  await panel.getByRole('group', { name: 'Alternative route LOOP' }).getByRole('button', { name: 'Push' }).click();
  await lamp('LOOP: steady');
  await expect(panel.getByRole('group', { name: 'Alternative route YARD' })).toContainText(
    'It conflicts with alternative route LOOP',
  );

  // A train stands in front of signal 21, which is off, all through the restoration.
  for (const action of [
    { action: 'speed', factor: 0 },
    { action: 'add-train', target: '21', to: 'DT', name: 'Third' },
    { action: 'stop-train', target: 'Third' },
    { action: 'speed', factor: 20 },
  ])
    expect(await other.simulate(action)).toEqual({});
  await restore('cut', 'thornwick');
  await lamp('Indication fault: off');
  await expect(panel.getByRole('button', { name: 'NORMAL' })).toBeDisabled();
  await panel.getByRole('button', { name: 'Restore indications' }).click();
  await expect(panel.getByRole('list', { name: 'Routes to synchronise' })).toContainText('21-23');
  await expect.poll(() => other.state('21')?.aspect).toMatch(/caution|proceed/);
  const from = other.messages.length;
  await panel.getByRole('button', { name: 'Synchronise these' }).click();
  await panel.getByRole('button', { name: 'NORMAL' }).click();
  await desk.confirm();
  await lamp('NORMAL proving: steady');
  await desk.type('24 x');
  await desk.told('Route 24-A26 cancelled');
  const aspects = other.messages
    .slice(from)
    .flatMap(({ objects = [] }) => objects.flatMap(({ id, state }) => (['21', '23'].includes(id) ? state.aspect : [])));
  expect([aspects.includes('stop'), other.state('DM').occupied, other.state('21-23').set]).toEqual([false, true, true]);
  await other.simulate({ action: 'start-train', target: 'Third' });
  await expect.poll(trains, { intervals: [100] }).toEqual([]);
  expect([other.state('21-23').set, (await other.get('simulation')).incidents]).toEqual([false, []]);
});
