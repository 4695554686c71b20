import { PNG } from 'pngjs';
import { dataPath, hasData } from '../../lib/testing/data';
import { signaldesk } from '../support/processes';
import { LAYOUTS, scratch } from '../../lib/testing/sites';
import { expect, test } from '../support/desk';
import { countColours } from '../support/pixels';

const addressed = (page) => /#at=(.*)/.exec(page.url())?.[1].split(',').map(Number);
const spot = async (page, { x, y }) =>
  Object.keys(await countColours(page, { x: x - 3, y: y - 3, width: 6, height: 6 }));

test('the wheel zooms about the pointer, dragging pans, and a view has its own URL', async ({ start, page }) => {
  const { desk, fail } = await start();
  await fail('occupied', 'P1');
  await desk.look(900, 300, 1);
  const pointer = desk.at([790, 120]);
  await page.mouse.move(pointer.x, pointer.y);
  await page.mouse.wheel(0, -300);
  await expect.poll(() => addressed(page)[2]).toBeGreaterThan(1.5);
  expect(await spot(page, pointer)).toEqual(['red']);

  const before = page.url();
  await page.mouse.down();
  await page.mouse.move(pointer.x + 200, pointer.y + 110, { steps: 5 });
  await page.mouse.up();
  await expect.poll(() => page.url()).not.toBe(before);
  await expect(desk.inspector).toContainText('In force');
  await page.reload();
  await expect.poll(() => spot(page, { x: pointer.x + 200, y: pointer.y + 110 })).toEqual(['red']);

  await page.keyboard.press('2');
  await expect(page).toHaveURL(/#view=2$/);
  await page.locator('.overview').click({ position: { x: 20, y: 10 } });
  await expect.poll(() => addressed(page)?.[0]).toBeLessThan(200);
  await page.keyboard.press('?');
  const legend = page.getByRole('dialog', { name: 'Legend' });
  await expect(legend).toContainText('Integrity lost');
  expect(Object.keys(await countColours(page, await legend.boundingBox()))).toEqual(
    expect.arrayContaining(['red', 'green', 'cyan', 'magenta']),
  );
});

test('a still railway draws no frames', async ({ start, page }) => {
  await page.addInitScript(() => {
    const request = window.requestAnimationFrame;
    window.frames_ = 0;
    window.requestAnimationFrame = (callback) => (window.frames_++, request(callback));
  });
  const { desk } = await start();
  await desk.look(700, 240);
  await desk.shows('P2', 'grey');
  const framesOver = async (seconds) => {
    const before = await page.evaluate(() => window.frames_);
    for (let left = seconds; left > 0; left--)
      await expect(page.locator('.clock')).not.toHaveText(await page.locator('.clock').innerText());
    return (await page.evaluate(() => window.frames_)) - before;
  };
  await framesOver(1);
  expect(await framesOver(2)).toBe(0);
});

test('a picture that was painted in patches is the one that would be painted whole', async ({ start, page }) => {
  const { desk, other, fail, restore } = await start({ query: '/?renderer=canvas' });
  await page.getByRole('button', { name: 'Dismiss' }).click();
  await desk.look(500, 240, 1.37);
  for (const [name, target] of [
    ['route.set', '1-3'],
    ['block.apply', 'P3'],
    ['block.apply', '4'],
    ['route.cancel', '1-3'],
    ['block.remove', 'P3'],
    ['block.remove', '4'],
    ['route.set', '1-7'],
  ])
    expect(await other.give(name, target)).toMatch(/^confirmed/);
  await fail('occupied', 'P4');
  await desk.shows('P4', 'red');
  await restore('occupied', 'P4');
  await desk.lacks('P4', 'red');
  await fail('occupied', 'P2');
  await desk.shows('P2', 'red');
  await desk.shows('1', 'yellow');
  const picture = async () => PNG.sync.read(await page.locator('.diagram canvas').screenshot()).data;
  const patched = await picture();
  await desk.look(900, 240);
  await desk.look(500, 240, 1.37);
  // Where a line is cut by a patch's edge, its blur can be a shade different. The smallest mark has ten times as many values.
  await expect
    .poll(async () => (await picture()).filter((value, at) => Math.abs(value - patched[at]) > 48).length)
    .toBeLessThan(10);
});

test('WebGL draws the same picture, text and all, each time that it loses its context', async ({ start, page }) => {
  const { desk, fail } = await start({ query: '/?renderer=webgl' });
  await desk.type('interpose 5 1A23');
  await desk.told('Confirmed');
  await desk.look(700, 240);
  await desk.shows('P2', 'grey');
  const picture = async () =>
    (await page.screenshot({ clip: { x: 300, y: 250, width: 1000, height: 500 } })).toString('base64');
  const before = await picture();
  for (let losses = 0; losses < 2; losses++) {
    const lost = await page.locator('canvas').elementHandle();
    await lost.evaluate((canvas) => canvas.getContext('webgl2').getExtension('WEBGL_lose_context').loseContext());
    await expect.poll(() => lost.evaluate((canvas) => canvas.isConnected)).toBe(false);
    await expect.poll(async () => (await picture()) === before).toBe(true);
  }
  await fail('occupied', 'P3');
  await desk.shows('P3', 'red');
});

test('a diagram that gets no frames is covered until it does', async ({ start, page }) => {
  const { desk, fail } = await start();
  await desk.look(700, 240);
  await page.evaluate(() => {
    const [request, held] = [window.requestAnimationFrame, []];
    window.requestAnimationFrame = (callback) => held.push(callback);
    window.resume_ = () => held.forEach((callback) => ((window.requestAnimationFrame = request), request(callback)));
  });
  await fail('occupied', 'P1');
  const banner = () => page.evaluate(() => document.querySelector('.diagram-failed')?.textContent ?? '');
  await expect.poll(banner).toContain('has stopped being drawn');
  await page.evaluate(() => window.resume_());
  await desk.shows('P1', 'red');
  expect(await banner()).toBe('');
});

test.describe(() => {
  test.use({ hasTouch: true, viewport: { width: 1366, height: 768 }, deviceScaleFactor: 2 });

  test('a finger sets a route from beside the marks, opens a menu by a long press, and pinches to zoom', async ({
    start,
    page,
  }) => {
    const { desk } = await start();
    await desk.look(1040, 240, 1);
    const session = await page.context().newCDPSession(page);
    const touch = (type, ...touchPoints) => session.send('Input.dispatchTouchEvent', { type, touchPoints });
    for (const id of ['5', '11']) await page.touchscreen.tap(desk.at(id).x + 8, desk.at(id).y - 16);
    await desk.told('Confirmed: Route 5-11 set');
    await desk.shows('DK', 'white');

    await touch('touchStart', desk.at('5'));
    await expect(page.getByRole('menu')).toBeVisible();
    await touch('touchEnd');
    await page.getByRole('menuitem', { name: 'Cancel route' }).tap();
    await desk.told('cancelled');

    const fingers = (apart) => [
      { x: 500 - apart, y: 420, id: 0 },
      { x: 500 + apart, y: 420, id: 1 },
    ];
    await touch('touchStart', ...fingers(50));
    for (const apart of [70, 100]) await touch('touchMove', ...fingers(apart));
    await touch('touchEnd');
    await expect.poll(() => addressed(page)[2]).toBeCloseTo(2, 1);
  });
});

test('Liverpool Street is drawn, and a route through its throat is set with the pointer', async ({
  start,
  cleanUp,
}) => {
  test.skip(!hasData, 'SIGNALDESK_TEST_DATA is not set');
  const site = `${scratch(cleanUp)}/site`;
  signaldesk(['import', 'ts2', dataPath(LAYOUTS.liverpool), '--out', site]);
  const { desk } = await start({ site });
  await desk.look(1100, 400, 1);
  await desk.click('9');
  await desk.click('55');
  await desk.told('Confirmed: Route 9-55 set');
  await desk.shows('9', 'yellow');
  await desk.shows([1290, 450], 'white');
  await desk.seen([1240, 480]).toEqual(['grey']);
});
