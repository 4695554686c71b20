import { once } from 'node:events';
import { expect, test } from '../support/desk';
import { countColours } from '../support/pixels';

test('a cut link hatches its own area and no other, refuses controls, and comes back with fresh state', async ({
  start,
  page,
}) => {
  const { desk, fail } = await start();
  await desk.look(1400, 240);
  await desk.type('21 25');
  await desk.shows('21', 'yellow');
  const cut = page.getByRole('group', { name: 'Cut link' }).getByRole('button', { name: 'thornwick' });
  await cut.click();
  await desk.seen('DR', 6).toEqual(['magenta']);
  await desk.seen('21', 7).toEqual(['magenta']);
  await desk.seen('201', 6).toEqual(['magenta']);
  await desk.seen('DK').toEqual(['grey']);
  await expect(page.getByLabel('Link thornwick failed')).toBeVisible();

  await desk.click('21', { button: 'right' });
  await expect(page.getByRole('menuitem', { name: 'Cancel route' })).toBeDisabled();
  await expect(page.getByRole('menu')).toContainText('Integrity is lost');
  await page.keyboard.press('Escape');
  await expect(desk.inspector).toContainText(/Integrity lost: link thornwick.*Last known, until .*Clear, yellow/);
  await desk.inspector.getByRole('button', { name: 'Close' }).click();

  await fail('occupied', 'DR');
  await cut.click();
  await desk.seen('DR', 3).toEqual(['red']);
  await desk.shows('21', 'red');
});

test('a health bit hatches only what it covers', async ({ start, page }) => {
  const { desk } = await start();
  await desk.look(1800, 140);
  await page.getByRole('button', { name: 'TW_YARD' }).click();
  await desk.seen('Y1', 6).toEqual(['magenta']);
  await desk.seen('GL').toEqual(['grey']);
  await desk.inspector.getByRole('button', { name: 'Restore' }).click();
  await desk.seen('Y1').toEqual(['grey']);
});

test('a frozen server shows within 3 s, with nothing left live and every control off, and recovers by itself', async ({
  start,
  page,
}) => {
  const { desk, server, fail } = await start();
  await page.getByRole('button', { name: 'Dismiss' }).click();
  await fail('occupied', 'P1');
  await desk.type('1 5 m');
  await desk.told('Confirmed');
  const { x, y, width, height } = await page.locator('.diagram').boundingBox();
  const diagram = async () => countColours(page, { x, y: y + 80, width, height: height - 80 });
  expect(Object.keys(await diagram())).toEqual(expect.arrayContaining(['red', 'yellow', 'green', 'white']));
  await page.evaluate(() => {
    const shown = () =>
      document.querySelector('.banner') && requestAnimationFrame(() => (window.lostAt ??= Date.now()));
    new MutationObserver(shown).observe(document.body, { childList: true, subtree: true });
  });

  const frozenAt = Date.now();
  server.child.kill('SIGSTOP');
  await expect(page.getByRole('alert').filter({ hasText: 'SERVER LOST' })).toContainText(/Last data .*\d\d:\d\d:\d\d/);
  const lostAt = await (await page.waitForFunction(() => window.lostAt)).jsonValue();
  expect(lostAt - frozenAt).toBeLessThan(3000);
  const lost = await diagram();
  expect([lost.red, lost.yellow, lost.green, lost.white]).toEqual([undefined, undefined, undefined, undefined]);
  expect(lost.magenta).toBeGreaterThan(5000);
  await desk.type('1 x');
  await desk.told('Refused: The server is not being heard');

  server.child.kill('SIGCONT');
  await desk.live();
  await desk.look(500, 240);
  await desk.shows('1', 'yellow');
});

test('a tab that gets no time to run is marked as lost when it does, and then starts afresh', async ({
  start,
  page,
}) => {
  const { desk, fail, other } = await start();
  await desk.look(700, 240);
  await desk.shows('P2', 'grey');
  await page.evaluate(() => {
    const note = () => (window.banner ??= document.querySelector('.banner')?.textContent);
    new MutationObserver(note).observe(document.body, { childList: true, subtree: true });
  });
  const session = await page.context().newCDPSession(page);
  await session.send('Debugger.enable');
  await Promise.all([once(session, 'Debugger.paused'), session.send('Debugger.pause')]);
  await fail('occupied', 'P2');
  const from = other.messages.at(-1).at;
  await expect.poll(() => other.messages.at(-1).at - from).toBeGreaterThan(3000);
  await session.send('Debugger.disable');
  await expect.poll(() => page.evaluate(() => window.banner ?? '')).toMatch(/SERVER LOST/);
  await desk.live();
  await desk.shows('P2', 'red');
});

test('invalid combinations are tolerated, then shown and alarmed with a sound until acknowledged', async ({
  start,
  page,
}) => {
  await page.addInitScript(() => {
    const { start: begin } = OscillatorNode.prototype;
    window.tones = 0;
    OscillatorNode.prototype.start = function (...args) {
      window.tones++;
      begin.apply(this, args);
    };
  });
  const { desk, fail, restore, other } = await start();
  const tones = () => page.evaluate(() => window.tones);
  const heartbeats = async (count) => {
    const from = other.messages.filter(({ type }) => type === 'heartbeat').length;
    await expect
      .poll(() => other.messages.filter(({ type }) => type === 'heartbeat').length)
      .toBeGreaterThan(from + count);
  };
  await desk.look(400, 240, 2);
  expect(await tones()).toBe(0);
  await fail('both', '103');
  await fail('neither', '1');
  await desk.shows([420, 185], 'orange', 7);
  await desk.shows('1', 'orange');
  await desk.lacks('1', 'red', 8);
  const aspects = other.messages
    .slice(1)
    .flatMap(({ objects = [], at }) => objects.filter(({ id }) => id === '1').map(({ state }) => ({ at, ...state })));
  expect(aspects.map(({ aspect }) => aspect)).toEqual(['changing', 'invalid']);
  expect(aspects[1].at - aspects[0].at).toBeGreaterThan(1900);

  const row = (text) => desk.alarms.getByRole('listitem').filter({ hasText: text });
  await expect.poll(tones).toBeGreaterThan(0);
  await row('103 points are indicated both').getByRole('button', { name: 'Acknowledge' }).click();
  await expect(row('103 points')).toContainText('Acknowledged');
  await row('Signal 1')
    .getByRole('button', { name: /Signal 1/ })
    .click();
  await expect(desk.inspector).toContainText('Invalid indication');
  await row('Signal 1').getByRole('button', { name: 'Acknowledge' }).click();
  await expect(row('Signal 1')).toContainText('Acknowledged');
  const silencedAt = await tones();
  await restore('both', '103');
  await restore('neither', '1');
  await expect(desk.alarms).toContainText('No alarms');
  await desk.shows('1', 'red');
  await heartbeats(5);
  expect(await tones()).toBe(silencedAt);

  await fail('lamp', '1');
  await desk.shows('1', 'orange', 8);
});
