import { Validator } from '@seriousme/openapi-schema-validator';
import { expect, onTestFinished as cleanUp, test } from 'vitest';
import { post } from '../support/client';
import { gateOn } from '../../lib/testing/gate';
import { hello, nameFromUrl } from '../../lib/server/cluster/hello';

const pathOf = (response) => /Path=([^;]*)/.exec(response.headers.getSetCookie()[0])[1];

test.each([
  ['https://desk.example', 'desk.example:443', 'https', 200],
  ['https://desk.example', 'Desk.Example:443', 'wss', 200],
  ['https://desk.example', 'desk.example:443', 'http', 200],
  ['http://desk.example', 'desk.example:80', 'http', 200],
  ['http://desk.example', 'desk.example:80', 'ws', 200],
  ['https://[::1]', '[::1]:443', 'https', 200],
  ['https://desk.example:8443', 'desk.example:8443', 'https', 200],
  ['https://desk.example:8443', 'desk.example:443', 'https', 403],
  ['https://desk.example', 'desk.example:80', 'http', 403],
  ['http://desk.example:443', 'desk.example:443', 'https', 403],
  ['http://desk.example', 'desk.example', 'https', 403],
  ['https://other.example', 'desk.example:443', 'https', 403],
  ['null', 'desk.example:443', 'https', 403],
])('a page at %s, through a proxy that says %s by %s, is answered %i', async (origin, host, protocol, status) => {
  const { url } = await gateOn(cleanUp, { behindProxy: true });
  const headers = { origin, 'x-forwarded-host': host, 'x-forwarded-proto': protocol };
  expect((await post(url, 'sign-in', { user: 'pat' }, headers)).status).toBe(status);
});

test('the cookie is set and cleared at the path that the page gives, or else the proxy', async () => {
  const { url } = await gateOn(cleanUp, { behindProxy: true });
  for (const [query, prefix, path] of [
    ['', undefined, '/'],
    ['', '/', '/'],
    ['', '/desk/', '/desk/'],
    ['', '/rail, /north', '/rail/north/'],
    ['', '/a;b', '/'],
    ['?base=/desk', undefined, '/desk/'],
    ['?base=/rail/desk', '/desk', '/rail/desk/'],
  ])
    for (const route of ['sign-in', 'sign-out'])
      expect(pathOf(await post(url, route + query, { user: 'pat' }, prefix && { 'x-forwarded-prefix': prefix }))).toBe(
        path,
      );
});

test('X-Forwarded-Prefix counts for nothing without --behind-proxy', async () => {
  const [{ url }, headers] = [await gateOn(cleanUp), { 'x-forwarded-prefix': '/desk' }];
  expect(pathOf(await post(url, 'sign-in', { user: 'pat' }, headers))).toBe('/');
  expect((await fetch(`${url}/desk/healthz`, { headers })).status).toBe(404);
});

test('a base that is not a plain path is refused before anyone is signed in', async () => {
  const { url, events } = await gateOn(cleanUp, { behindProxy: true });
  for (const base of ['//other.example', '/\\other.example', 'desk', '/desk/', '/a/../b', '/a;b']) {
    const response = await post(url, `sign-in?base=${encodeURIComponent(base)}`, { user: 'pat' });
    expect([response.status, (await response.json()).error], base).toEqual([
      400,
      expect.stringMatching(/such as \/desk/),
    ]);
  }
  expect(events).toEqual([]);
});

test('a proxy may leave on the prefix that it names, or a doubled slash', async () => {
  const { url } = await gateOn(cleanUp, { behindProxy: true });
  const status = async (path, prefix) =>
    (await fetch(url + path, { headers: { 'x-forwarded-prefix': prefix } })).status;
  for (const path of ['/desk', '/desk?x', '/desk/', '/desk/api/v1/session', '//api/v1/session', '/api/v1/session'])
    expect(await status(path, '/desk'), path).toBe(200);
  expect([await status('/deskhealthz', '/desk'), await status('/api/v1/session', '/api')]).toEqual([404, 200]);
});

test("the OpenAPI description leads to the routes, with or without the proxy's help", async () => {
  const { url } = await gateOn(cleanUp, { behindProxy: true });
  for (const headers of [{}, { 'x-forwarded-prefix': '/desk' }]) {
    const description = await (await fetch(`${url}/api/v1/openapi.json`, { headers })).json();
    const root = new URL(description.servers[0].url, 'https://example.org/desk/api/v1/openapi.json');
    expect(root.href).toMatch(/^https:\/\/example.org\/desk\/?$/);
    expect(await new Validator().validate(description)).toEqual({ valid: true });
  }
});

test("a cluster's servers may share a host, at different paths", async () => {
  const peers = ['https://example.org/desk/a', 'https://example.org:8400'];
  expect(peers.map(nameFromUrl)).toEqual(['example.org-desk-a', 'example.org:8400']);
  const urls = [...peers, 'https://example.org/a b', 'https://example.org/a?b', 'https://pat@example.org'];
  expect(urls.filter((url) => hello.shape.url.safeParse(url).success)).toEqual(peers);
  const { url } = await gateOn(cleanUp, { peers: () => peers });
  expect((await fetch(url)).headers.get('content-security-policy')).toContain(
    "connect-src 'self' https://example.org wss://example.org https://example.org:8400 wss://example.org:8400;",
  );
});
