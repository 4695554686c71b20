import { copySite, DEMO, editFile } from '../../lib/testing/sites';
import { expect, test } from '../support/desk';

test('a route is set by entrance and exit, previewed, shown in flight, and cancelled', async ({ start, page }) => {
  const { desk } = await start();
  await desk.look(1000, 240);
  await desk.shows('10', 'red');
  await desk.click('10');
  for (const exit of ['2', '4', '6', '8']) await desk.shows(exit, 'blue', 16);
  await desk.lacks('5', 'blue', 16);
  await desk.lacks([700, 127], 'blue');
  await desk.hover('2');
  await desk.shows([700, 127], 'blue');
  await desk.lacks([700, 207], 'blue');

  await desk.click('2');
  await desk.shows([700, 127], 'pale', 6);
  await desk.told('Confirmed: Route 10-2 set');
  await desk.seen([680, 120], 8).toEqual(['white']);
  await desk.shows([915, 175], 'white');
  await desk.seen([680, 200]).toEqual(['grey']);
  await desk.shows('10', 'yellow');
  await desk.click('2');
  await desk.look(500, 240);
  await desk.click('12');
  await desk.told('Confirmed: Route 2-12 set');
  await desk.look(300, 240);
  await desk.click('12');
  await desk.click('WEST');
  await desk.shows('12', 'green');
  await desk.look(1000, 240);
  // A diverging route shows caution, whatever is ahead.
  await desk.shows('10', 'yellow');

  await desk.choose('10', 'Cancel route');
  await desk.told('Confirmed: Route 10-2 cancelled');
  await desk.seen([680, 120]).toEqual(['grey']);
  await desk.shows('10', 'red');

  await desk.click('10');
  await desk.shows('4', 'blue', 16);
  await page.keyboard.press('Escape');
  await desk.lacks('4', 'blue', 16);
});

test('the signaller picks main or shunt where both exist, and a shunt signal has its own aspect', async ({
  start,
  page,
}) => {
  const { desk } = await start();
  await desk.look(500, 260);
  await desk.click('1');
  await desk.click('5', { clickCount: 2 });
  await expect(page.getByRole('menuitem')).toHaveText(['Main route', 'Shunt route']);
  await page.getByRole('menuitem', { name: 'Shunt route' }).click();
  await desk.told('Confirmed: Route 1-5(S) set');
  await desk.shows('1', 'white');
  await desk.lacks('1', 'yellow');
  await desk.click([254, 324]); // The signal's name counts as the signal.
  await desk.click('9');
  await desk.told('Confirmed: Route 51-9(S) set');
  await desk.seen('51', 2).toEqual(['white']);
});

test('an overlap is thinner than a route, and an occupied track heavier', async ({ start }) => {
  const { desk, fail } = await start();
  await desk.look(1200, 240, 2);
  await desk.type('5 11');
  await fail('occupied', 'DM');
  await desk.shows([1310, 200], 'white');
  await desk.shows([1430, 200], 'red');
  const [route, overlap, occupied] = [
    await desk.colours([1210, 200], 6),
    await desk.colours([1310, 200], 6),
    await desk.colours([1430, 200], 6),
  ];
  expect(overlap.white).toBeLessThan(route.white / 2);
  expect(occupied.red).toBeGreaterThan(route.white);
});

test('a route cancelled in front of a train is shown approach locked until it times out', async ({
  start,
  cleanUp,
}) => {
  const site = copySite(DEMO, cleanUp);
  editFile(`${site}/site.yaml`, ['approachLockS: 20', 'approachLockS: 8']);
  const { desk, fail } = await start({ site });
  await desk.look(500, 240);
  await desk.type('1 5 m');
  await desk.shows('1', 'yellow');
  await fail('occupied', 'DB');
  await desk.shows('DB', 'red');
  await desk.lacks('1', 'orange', 12);
  await desk.choose('1', 'Cancel route');
  await desk.told('at stop and approach locked');
  await expect(desk.inspector.getByRole('status')).toContainText('At stop · Approach locked');
  await desk.shows('1', 'orange', 12);
  await desk.shows('P2', 'white');
  await desk.seen('P2').toEqual(['grey']);
  await expect(desk.inspector.getByRole('status')).not.toContainText('Approach locked');
});

test('points are keyed reverse, normal and centre, flash as they travel, and explain an unavailable exit', async ({
  start,
  page,
}) => {
  const { desk } = await start();
  const [normalBlade, reverseBlade, mark] = [
    [441, 200],
    [438, 192],
    [420, 185],
  ];
  await desk.look(560, 220, 2.5);
  await desk.shows(normalBlade, 'grey', 1);
  await desk.seen(reverseBlade, 1).toEqual([]);

  await desk.choose('103', 'Key reverse');
  await desk.told('Confirmed: 103 points keyed reverse');
  await desk.seen(normalBlade, 1).toEqual([]);
  await desk.shows(reverseBlade, 'grey', 1);
  await desk.shows(mark, 'pale', 7);

  await desk.look(500, 240);
  await desk.click('1');
  await desk.shows('3', 'blue', 16);
  await desk.lacks('5', 'blue', 16);
  await desk.hover('5');
  await expect(desk.outcomes).toContainText('1 to 5: 103 points keyed reverse');
  await desk.click('5');
  await desk.told('Refused: 103 points keyed reverse');
  await page.keyboard.press('Escape');

  await desk.look(560, 220, 2.5);
  await desk.choose('103', 'Key normal');
  await desk.told('Confirmed: 103 points keyed normal');
  await desk.shows(normalBlade, 'grey', 1);
  await desk.choose('103', 'Key centre');
  await desk.told('Confirmed: 103 points keyed centre');
  await desk.lacks(mark, 'pale', 7);

  await desk.inspector.getByRole('button', { name: 'Lose detection' }).click();
  for (const blade of [reverseBlade, normalBlade]) {
    await desk.seen(blade, 1).toEqual(['orange']);
    // The flash makes the mark heavier and lighter, and never mends the leg.
    const sizes = new Set();
    await expect
      .poll(
        async () => {
          expect(Object.keys(await desk.colours(blade, 1))).toEqual(['orange']);
          return sizes.add((await desk.colours(blade, 4)).orange).size;
        },
        { intervals: [70] },
      )
      .toBe(2);
  }
});

test('every command can be given from the keyboard', async ({ start, page }) => {
  const { desk } = await start();
  const enter = async (...keys) => {
    for (const key of keys) await (/^[A-Z][a-z]+/.test(key) ? page.keyboard.press(key) : page.keyboard.type(key));
  };
  await enter('/', '303 rev', 'Tab');
  await expect(page.locator('#command-line')).toHaveValue('303 reverse ');
  await enter('Enter');
  await desk.told('Confirmed: 303 points keyed reverse');
  await enter('1 5', 'Enter');
  await expect(page.getByRole('menu')).toBeFocused();
  await enter('ArrowDown');
  await expect(page.getByRole('menuitem', { name: 'Main route' })).toBeFocused();
  await enter('Enter');
  await desk.told('Confirmed: Route 1-5 set');
  await expect(page.locator('#command-line')).toBeFocused();
  await enter('1 x', 'Enter');
  await desk.told('Confirmed: Route 1-5 cancelled');
  await enter('p2 block drain works', 'Enter');
  await desk.told('Confirmed: Track P2 blocked');
  await enter('p2', 'Enter');
  await expect(desk.inspector).toContainText('Blocked: drain works');
  await enter('p2 unblock', 'Enter');
  await expect(page.getByRole('alertdialog').getByRole('checkbox')).toBeFocused();
  await enter('Enter', 'Space', 'Tab', 'Enter');
  await desk.told('Confirmed: Block removed from track P2');
});
