import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { layoutOf } from '../../model/site';
import { loadSite } from '../../site/read/folder';
import { DEMO } from '../../testing/sites';
import { takesGzip } from './gzip';
import { packedLayout } from './packed-layout';

test('the packed layout is the same text, however long its lists', async () => {
  const demo = loadSite(DEMO);
  const site = { ...demo, views: [], objects: Array(20).fill(demo.objects).flat() };
  expect(gunzipSync(await packedLayout(site)).toString()).toBe(JSON.stringify(layoutOf(site)));
});

test.each([
  ['gzip, deflate, br', true],
  ['br;q=1.0, gzip;q=0.8', true],
  ['gzip;q=0', false],
  ['identity', false],
  [undefined, false],
])('a client that accepts %s is sent gzip: %s', (header, sent) => {
  expect(takesGzip({ headers: { 'accept-encoding': header } })).toBe(sent);
});
