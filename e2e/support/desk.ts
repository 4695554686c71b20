import { expect, test as base } from '@playwright/test';
import { placesOf } from '../../components/diagram/symbols';
import { Network } from '../../lib/model/network';
import { loadSite } from '../../lib/site/read/folder';
import { DEMO } from '../../lib/testing/sites';
import { clientOf, signIn } from './client';
import { countColours } from './pixels';
import { running } from './processes';

/** Works a desk as a person does: by the pointer and the keyboard, looking at the pixels. */
export function deskOn(page, folder = DEMO) {
  const network = new Network(loadSite(folder));
  let view;
  const desk = {
    page,
    network,
    outcomes: page.getByRole('log', { name: 'Outcomes' }),
    inspector: page.getByRole('complementary', { name: 'Inspector' }),
    alarms: page.getByRole('region', { name: 'Alarms', exact: true }),
    live: () => expect(page.getByLabel('Server live')).toBeVisible(),

    /** Goes to a view by its URL. */
    async look(x, y, scale = 1.5) {
      view = { x, y, scale, box: await page.locator('.diagram').boundingBox() };
      await page.evaluate((hash) => (location.hash = hash), `at=${x},${y},${scale}`);
      await expect(page.getByRole('button', { name: 'Whole site' })).toHaveAttribute('aria-pressed', 'false');
      await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
    },
    /** Where an object, or an `[x, y]` on the schematic, is in the window. */
    at(what) {
      const { x, y } = Array.isArray(what) ? { x: what[0], y: what[1] } : placesOf(network.find(what), network)[0];
      return {
        x: view.box.x + view.box.width / 2 + (x - view.x) * view.scale,
        y: view.box.y + view.box.height / 2 + (y - view.y) * view.scale,
      };
    },
    click: (what, options) => page.mouse.click(desk.at(what).x, desk.at(what).y, options),
    hover: (what) => page.mouse.move(desk.at(what).x, desk.at(what).y),
    async choose(what, ...items) {
      await desk.click(what, { button: 'right' });
      for (const name of items) await page.getByRole('menuitem', { name, exact: true }).click();
    },
    async confirm() {
      const dialog = page.getByRole('alertdialog');
      await dialog.getByRole('checkbox').check();
      await dialog.getByRole('button').first().click();
    },
    async type(line) {
      await page.locator('#command-line').fill(line);
      await page.keyboard.press('Enter');
    },
    told: (text) => expect(desk.outcomes.locator('p:not(.prompt)').last()).toContainText(text),

    /** The colours within `reach` of a place, in the site's units. */
    colours(what, reach = 4) {
      const [{ x, y }, half] = [desk.at(what), Math.round(reach * view.scale)];
      return countColours(page, {
        x: Math.round(x) - half,
        y: Math.round(y) - half,
        width: half * 2,
        height: half * 2,
      });
    },
    seen: (what, reach) =>
      expect.poll(async () => Object.keys(await desk.colours(what, reach)), {
        message: `colours at ${what}`,
        intervals: [70],
      }),
    shows: (what, colour, reach) => desk.seen(what, reach).toContain(colour),
    lacks: (what, colour, reach) => desk.seen(what, reach).not.toContain(colour),
  };
  return desk;
}

export const test = base.extend({
  /** Console errors that a test expects, such as those of a refused sign-in. Any other fails it. */
  allowedErrors: [[], { option: true }],
  page: async ({ page, allowedErrors }, use) => {
    const errors = [];
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    page.on('pageerror', (error) => errors.push(error.stack));
    await use(page);
    await page.close();
    expect(errors.filter((text) => !allowedErrors.some((allowed) => text.includes(allowed)))).toEqual([]);
  },
  // The page is asked for here so that it closes before the processes do, and logs no error for their going.
  cleanUp: async ({ page }, use) => {
    const actions = [];
    await use((action) => actions.unshift(action));
    await page.goto('about:blank');
    for (const action of actions) await action();
  },
  /** Starts the demo and signs in. `other` is a script that can give commands, and `field` reaches the simulator. */
  start: ({ page, cleanUp }, use) =>
    use(async ({ site = DEMO, user = 'signaller', trains = false, query = '' } = {}) => {
      const server = await running(['demo', site, '--port', '0', ...(trains ? [] : ['--no-trains'])], cleanUp);
      const other = await clientOf(
        server.url,
        await signIn(server.url, user === 'signaller' ? user : 'supervisor'),
        cleanUp,
      );
      await page.goto(server.url + query);
      await page.getByRole('button', { name: `Sign in as ${user}` }).click();
      const desk = deskOn(page, site);
      await desk.live();
      const field = (action, fault, target) => other.simulate({ action, fault, target });
      return {
        desk,
        server,
        other,
        fail: (...what) => field('fail', ...what),
        restore: (...what) => field('restore', ...what),
      };
    }),
});

export { expect };
