import { once } from 'node:events';
import { join } from 'node:path';
import { expect, onTestFinished as cleanUp, test } from 'vitest';
import WebSocket from 'ws';
import { copySite, editFile, LOOP } from '../../lib/testing/sites';
import { until } from '../../lib/testing/until';
import { clientOf, post, signIn } from '../support/client';
import { addUser, onFreePorts, PASSWORD, running } from '../support/processes';

async function serve() {
  const site = await onFreePorts(copySite(LOOP, cleanUp));
  editFile(join(site, 'site.yaml'), [/$/, 'timing: { deskMs: 1000 }\n']);
  const data = join(site, '../data');
  addUser(data, 'sam', 'supervisor');
  await running(['simulate', site, '--no-trains'], cleanUp);
  const { url } = await running(['serve', site, '--port', '0', '--data', data], cleanUp);
  const cookie = await signIn(url, 'sam', PASSWORD);
  const manage = async (path, body, as = cookie) => (await (await post(url, path, body, { cookie: as })).json()).error;
  return { url, manage, sam: await clientOf(url, cookie, cleanUp) };
}

test('a supervisor adds, changes and removes accounts, and each change closes their sockets', async () => {
  const { url, manage, sam } = await serve();
  expect(await manage('users', { name: 'pat', role: 'signaller', password: 'short' })).toMatch(/from 8/);
  expect(await manage('users', { name: 'pat', role: 'signaller', password: PASSWORD })).toBeUndefined();
  expect(await manage('users', { name: 'PAT', role: 'viewer', password: PASSWORD })).toMatch(/already a user/);
  const cookie = await signIn(url, 'pat', PASSWORD);
  const pat = await clientOf(url, cookie, cleanUp);
  expect([await manage('users/pat', { role: 'supervisor' }, cookie), (await pat.get('users')).error]).toEqual(
    Array(2).fill('Only a supervisor manages accounts'),
  );
  for (const [path, body] of [
    ['users/sam', { role: 'viewer' }],
    ['users/sam/remove', {}],
  ])
    expect(await manage(path, body)).toMatch(/another supervisor/);

  const closed = once(pat.socket, 'close');
  await manage('users/Pat', { role: 'viewer', password: 'another horse' });
  expect([(await closed)[0], await pat.get('objects')]).toEqual([4401, { error: 'Sign in first' }]);
  await expect(signIn(url, 'pat', PASSWORD)).rejects.toThrow('401');
  const viewer = await clientOf(url, await signIn(url, 'pat', 'another horse'), cleanUp);
  expect(await viewer.give('area.take', 'WC')).toMatch(/viewer role/);
  await manage('users/pat/remove', {});
  expect([await viewer.get('objects'), await sam.get('users')]).toEqual([
    { error: 'Sign in first' },
    [{ name: 'sam', role: 'supervisor', open: false }],
  ]);
  const texts = (await sam.get('log?text=Account')).rows.map(({ text }) => text);
  expect(texts).toEqual([
    'Account pat removed by sam',
    'Account pat made viewer and given a new password by sam',
    'Account pat added as signaller by sam',
  ]);
});

test('a script that knows nothing of areas still works, and a desk that dies without closing its socket is alarmed', async () => {
  const { url, manage, sam } = await serve();
  await manage('users', { name: 'pat', role: 'signaller', password: PASSWORD });
  const cookie = await signIn(url, 'pat', PASSWORD);
  const script = await clientOf(url, cookie, cleanUp);
  expect(await script.give('route.set', '1-3')).toBe('confirmed: Route 1-3 set');
  expect(await sam.give('route.cancel', '1-3')).toBe('refused: Wattle Creek is controlled by pat');
  script.socket.close();
  await until('the area to be free', async () => (await sam.get('centre')).areas[0].terms === 'free');

  const desk = await clientOf(url, cookie, cleanUp);
  await desk.give('area.take', 'WC');
  const dead = new WebSocket(`${url.replace('http', 'ws')}/api/v1/live`, { headers: { cookie }, autoPong: false });
  cleanUp(() => dead.terminate());
  await once(dead, 'open');
  desk.socket.close();
  const alarm = await until('the alarm', async () => (await sam.get('alarms'))[0]);
  expect([alarm.message, dead.readyState]).toEqual([
    'Wattle Creek has lost its desk: pat is not connected',
    WebSocket.OPEN,
  ]);
});
