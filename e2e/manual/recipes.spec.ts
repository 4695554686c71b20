/** `npm run prove:recipes`: changes copies of the checkout as docs/architecture.md says, and works what they build. */
import { spawnSync } from 'node:child_process';
import { appendFileSync, cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { editFile, ROOT, scratch, writeFiles } from '../../lib/testing/sites';
import { deskOn, expect, test } from '../support/desk';
import { started } from '../support/processes';

function copyCheckout(cleanUp) {
  const folder = scratch(cleanUp);
  const made = /^(\.git|\.next|dist|out|test-results)$/;
  cpSync(ROOT, folder, {
    recursive: true,
    verbatimSymlinks: true,
    filter: (path) => !made.test(path.slice(ROOT.length)),
  });
  const node = (...args) => {
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
    expect(status, stdout + stderr).toBe(0);
    return stdout;
  };
  return {
    folder,
    signaldesk: (...args) => node('bin/signaldesk.mjs', ...args),
    node,
    check() {
      node('node_modules/typescript/bin/tsc');
      node('node_modules/dependency-cruiser/bin/dependency-cruise.mjs', 'app', 'components', 'lib');
      node('scripts/build.mjs');
    },
    async demo(page, site) {
      const args = [join(folder, 'dist/cli.js'), 'demo', site, '--port', '0', '--no-trains'];
      await page.goto((await started(process.execPath, args, /https?:\S+\n/, cleanUp)).url);
      await page.getByRole('button', { name: 'Sign in as signaller' }).click();
      await deskOn(page).live();
      return deskOn(page);
    },
  };
}

test('the recipes add a kind, a feature and a page', async ({ page, cleanUp }) => {
  const { folder, node, signaldesk, check, demo } = copyCheckout(cleanUp);
  const manual = readFileSync(join(ROOT, 'docs/architecture.md'), 'utf8');
  for (const [, where, code] of manual.matchAll(/```tsx?\n\/\/ ([^\n]+)\n(.*?)```/gs)) {
    if (!where.startsWith('add to ')) writeFiles(folder, { [where]: code });
    else for (const list of where.match(/\S+\.ts/g)) appendFileSync(join(folder, list), code);
  }
  check();
  const reference = signaldesk('reference');
  expect(reference).toContain('`<id>_LITK`');
  writeFiles(folder, { 'docs/engineer/objects.md': reference });
  node('scripts/test.mjs', 'unit');
  const site = join(folder, 'my-site');
  signaldesk('init', site);
  appendFileSync(join(site, 'layout.yaml'), `${/`(lights: .*?)`/.exec(manual)[1]}\n`);
  signaldesk('bits', site);

  const desk = await demo(page, site);
  await desk.look(430, 0);
  await desk.type('L1 on');
  await desk.told('L1 is on');
  await desk.choose([430, -30], 'Switch off');
  await desk.told('L1 is off');
  await desk.click([430, -30]);
  await page.getByRole('button', { name: 'Invert "sound"' }).click();
  await expect(desk.alarms).toContainText('Light L1 has failed');
  await page.getByRole('button', { name: 'Legend' }).click();
  await expect(page.getByRole('dialog')).toContainText('Light on');
  await page.keyboard.press('Escape');

  await page.getByRole('button', { name: 'Notes' }).click();
  await page.getByLabel('New note').fill('Fog at the loop');
  await page.getByRole('button', { name: /^Write for/ }).click();
  await desk.told('Noted for');
  await expect(page.getByRole('region', { name: 'Notes' }).locator('p')).toContainText('Fog at the loop');
  expect(await page.evaluate(async () => (await fetch('api/v1/notes')).json())).toMatchObject([
    { text: 'Fog at the loop' },
  ]);
});

test('without protection and the override it builds, and the demo sets a route', async ({ page, cleanUp }) => {
  const { folder, check, demo } = copyCheckout(cleanUp);
  for (const name of ['protection', 'override']) {
    for (const part of ['lib', 'components']) rmSync(join(folder, part, 'features', name), { recursive: true });
    for (const list of ['lib/features/list.ts', 'lib/features/server-list.ts', 'components/features/list.ts'])
      editFile(join(folder, list), [new RegExp(`export { ${name} }.*\n`), '']);
  }
  // These expect a trainee to apply blocks, which `check` rightly refuses once there is no such command.
  editFile(join(folder, 'sites/demo/site.yaml'), [/ {2}- exercises\/(points|link|worksite).yaml\n/g, '']);
  check();
  const desk = await demo(page, join(folder, 'sites/demo'));
  await expect(page.getByRole('button', { name: 'Protection' })).toHaveCount(0);
  await desk.type('7 11');
  await desk.told(/Confirmed.*7-11/);
});
