import { expect, onTestFinished as cleanUp, test } from 'vitest';
import { post, signIn } from '../support/client';
import { gateOn } from '../../lib/testing/gate';

const whoIs = async (url, query, headers) =>
  (await (await fetch(`${url}/api/v1/session${query}`, { headers })).json()).user?.name;

test('a window that names one user cannot sign another out, and is told who is there', async () => {
  const { url, events } = await gateOn(cleanUp);
  const cookie = await signIn(url, 'sam');
  const refused = await post(url, 'sign-out?as=pat', {}, { cookie });
  expect([refused.status, refused.headers.getSetCookie()]).toEqual([409, []]);
  expect(await whoIs(url, '?as=pat', { cookie })).toBe('sam');
  expect((await post(url, 'sign-out?as=Sam', {}, { cookie })).status).toBe(200);
  expect(events.filter(({ type }) => type === 'signOut').map(({ user }) => user)).toEqual(['sam']);
});

test("of the sessions that a request carries, the one used is the named user's, or else this listener's own", async () => {
  const { url } = await gateOn(cleanUp);
  const cookie = `${(await signIn(url, 'pat')).replace(/-\d+=/, '-1=')}; ${await signIn(url, 'sam')}`;
  expect([await whoIs(url, '', { cookie }), await whoIs(url, '?as=pat', { cookie })]).toEqual(['sam', 'pat']);
});

test("in a cluster, a pass that has ended does not fall back on another user's cookie", async () => {
  const { url } = await gateOn(cleanUp, { peers: () => [] });
  const headers = {
    authorization: `Bearer ${(await signIn(url, 'pat')).split('=')[1]}`,
    cookie: await signIn(url, 'sam'),
  };
  const first = await post(url, 'sign-out?as=pat', {}, headers);
  expect([first.status, first.headers.getSetCookie()]).toEqual([200, []]);
  expect((await post(url, 'sign-out?as=pat', {}, headers)).status).toBe(409);
  expect(await whoIs(url, '', headers)).toBe('sam');
});
