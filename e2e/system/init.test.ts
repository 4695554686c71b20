import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished as cleanUp, test } from 'vitest';
import { clientOf, signIn } from '../support/client';
import { running, signaldesk } from '../support/processes';
import { editFile, ROOT, scratch, writeFiles } from '../../lib/testing/sites';

test('init writes a sound site, and never into a folder that has something in it', () => {
  const site = join(scratch(cleanUp), 'site');
  expect(signaldesk(['init', site]).status).toBe(0);
  expect(signaldesk(['check', site]).stdout).toMatch(/is sound/);
  const before = readFileSync(join(site, 'site.yaml'), 'utf8');
  expect(signaldesk(['init', site, '--system', 'imac'])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/nothing was written/),
  });
  expect(readFileSync(join(site, 'site.yaml'), 'utf8')).toBe(before);
});

test('init refuses a protocol that the system lacks', () => {
  const folder = scratch(cleanUp);
  expect(signaldesk(['init', folder, '--system', 'westrace', '--protocol', 'genisys'])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/modbus-tcp, not genisys/),
  });
  expect(readdirSync(folder)).toEqual([]);
});

test("a site's own driver carries the demo", async () => {
  const site = scratch(cleanUp);
  signaldesk(['init', site, '--system', 'ssi', '--protocol', 'driver']);
  const { url } = await running(['demo', site, '--port', '0', '--no-trains'], cleanUp);
  const client = await clientOf(url, await signIn(url, 'signaller'), cleanUp);
  expect(await client.give('route.set', '1-3')).toBe('confirmed: Route 1-3 set');
});

test('the walk-through in the docs goes as it says', async () => {
  const page = readFileSync(join(ROOT, 'docs/engineer/connecting.md'), 'utf8');
  const blocks = Object.fromEntries(
    [...page.matchAll(/```\w+\n# (?:quarry\/)?(.+)\n([^`]+)```/g)].map(([, name, text]) => [name, text]),
  );
  const { 'added to the link': binding, ...files } = blocks;
  const site = writeFiles(scratch(cleanUp), files);
  expect(JSON.parse(signaldesk(['check', site, '--json']).stdout).problems.map(({ message }) => message)).toEqual([
    expect.stringContaining('51: bits.csv lacks 51_WZR'),
    expect.stringContaining('PTS51_FREE: no object'),
  ]);
  editFile(join(site, 'site.yaml'), ['interlockings:', `${binding}interlockings:`]);
  expect(signaldesk(['check', site]).stdout).toMatch(/is sound/);

  const { url } = await running(['demo', site, '--port', '0', '--no-trains'], cleanUp);
  const client = await clientOf(url, await signIn(url, 'signaller'), cleanUp);
  for (const command of [
    ['route.set', '1(M)A'],
    ['release.give', 'GF2'],
    ['route.cancel', '1(M)A'],
  ]) {
    expect(await client.give(...command)).toMatch(/^confirmed/);
  }
});
