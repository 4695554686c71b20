import { join } from 'node:path';
import AxeBuilder from '@axe-core/playwright';
import { hasData } from '../../lib/testing/data';
import { feedFiles, td } from '../../lib/testing/feed';
import { addUser, PASSWORD, running } from '../support/processes';
import { scratch, writeFiles } from '../../lib/testing/sites';
import { expect, test } from '../support/desk';

const accessible = async (page) =>
  expect((await new AxeBuilder({ page }).withTags(['wcag2a', 'wcag2aa', 'wcag21aa']).analyze()).violations).toEqual([]);

test('a description is interposed, replaced and cancelled, and a train is found and followed', async ({
  start,
  page,
}) => {
  const { desk, other, fail } = await start();
  const berth = [790, 200];
  await desk.look(700, 240);
  await desk.choose('5', 'Train description…');
  await page.keyboard.type('1a23');
  await page.keyboard.press('Enter');
  await desk.told('1A23 is in berth 5');
  await desk.shows(berth, 'white', 12);
  await desk.type('replace 1a23 2B45');
  await desk.told('1A23 is now 2B45');
  await desk.type('101');
  await desk.click(berth, { button: 'right' });
  await expect(desk.inspector).toContainText(/Berth 5.*2B45 renamed in 5.*1A23 interposed in 5/);
  await desk.inspector.getByRole('button', { name: 'Cancel description' }).click();
  await desk.lacks(berth, 'white', 12);
  await desk.inspector.getByLabel('Description').fill('4D89');
  await other.give('berth.interpose', '5', { description: '5E01' });
  await desk.inspector.getByRole('button', { name: 'Replace' }).click();
  await desk.told('changed while you were typing');

  await desk.type('interpose A1 3C67');
  await fail('cut', 'carrick');
  await desk.look(300, 240);
  await desk.shows([50, 200], 'magenta', 12);
  await expect(desk.alarms).toContainText('Describer link to Carrick has failed');

  await other.simulate({ action: 'add-train', target: '31', to: 'Q1', name: '6F01' });
  await page.getByRole('button', { name: 'Trains' }).click();
  await page.getByLabel('Find a train').fill('6f');
  await page.getByRole('table', { name: 'Trains' }).getByRole('button', { name: 'Follow' }).click();
  await accessible(page);
  const before = page.url();
  await desk.inspector.getByLabel('Description').fill('1');
  await other.simulate({ action: 'speed', factor: 10 });
  await other.give('route.setLong', '31', { routes: ['31-33', '33-37', '37-Q1B'] });
  await expect(desk.outcomes).toContainText('Following 6F01, in berth Q1B');
  await expect(page.getByRole('table', { name: 'Trains' })).toContainText('31 › 33 › 37');
  await page.keyboard.type('r2');
  await expect(desk.inspector.getByLabel('Description')).toHaveValue('1R2');
  expect(page.url()).not.toBe(before);
});

test('a recorded feed with no layout is a live table, which loses integrity when it goes quiet', async ({
  page,
  cleanUp,
}) => {
  test.skip(!hasData, 'It needs the SOP tables');
  const now = Date.now();
  const beats = Array.from({ length: 600 }, (_, at) => td('CT', 'AN', {}, now + at * 200));
  const messages = [
    td('CC', 'AN', { to: '3422', descr: '<b>1' }, now),
    td('SF', 'AN', { address: '00', data: '01' }, now),
    td('CC', 'BM', { to: 'BH39', descr: '1A23' }, now),
    td('CC', 'AN', { to: 'CLCK', descr: '1342' }, now),
    ...beats,
  ];
  const site = writeFiles(scratch(cleanUp), {
    ...feedFiles('recording: td.json, quietMs: 3000', false),
    'td.json': JSON.stringify(messages),
  });
  addUser(join(site, 'data'), 'pat', 'viewer');
  const { url } = await running(['serve', site, '--port', '0', '--data', join(site, 'data')], cleanUp);
  await page.goto(url);
  await page.getByLabel('Name').fill('pat');
  await page.getByLabel('Password').fill(PASSWORD);
  await page.keyboard.press('Enter');
  const [allington, barnham] = ['AN', 'BM'].map((id) => page.getByRole('region', { name: `Area ${id}` }));
  await expect(page.getByText('RECORDING', { exact: true })).toBeVisible();
  await expect(allington.getByRole('button', { name: '3422 <b>1 signal clear' })).toBeVisible();
  await expect(allington.getByRole('img', { name: 'signal at stop' })).toHaveCount(7);
  await expect(allington.getByRole('img', { name: 'signal unknown' })).toHaveCount(5);
  await expect(allington.getByRole('button', { name: /CLCK 1342.*not a train: clock/ })).toBeVisible();
  await expect(barnham).toContainText('Integrity lost: it has gone quiet');
  await expect(barnham.getByRole('button', { name: /BH39 1A23.*last known signal unknown/ })).toBeVisible();
  await accessible(page);
});
