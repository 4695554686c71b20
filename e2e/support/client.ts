import { randomUUID } from 'node:crypto';
import WebSocket from 'ws';
import { until } from '../../lib/testing/until';

export const post = (url, path, body, headers = {}) =>
  fetch(`${url}/api/v1/${path}`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...headers },
    body: JSON.stringify(body),
  });

export async function signIn(url, user, password) {
  const response = await post(url, 'sign-in', { user, password });
  if (!response.ok) throw new Error(`Sign-in answered ${response.status}`);
  return response.headers.getSetCookie()[0].split(';')[0];
}

/** A script that uses only the documented routes and messages. */
export async function clientOf(url, cookie, cleanUp, query = '') {
  const socket = new WebSocket(`${url.replace('http', 'ws')}/api/v1/live${query}`, { headers: { cookie } });
  cleanUp(() => socket.terminate());
  const client = {
    socket,
    messages: [],
    objects: new Map(),
    get: async (path) => (await fetch(`${url}/api/v1/${path}`, { headers: { cookie } })).json(),
    simulate: async (action) => (await post(url, 'simulation', action, { cookie })).json(),
    state: (id) => client.objects.get(id).state,
    lost: () => [...client.objects.values()].filter(({ integrity }) => integrity === 'lost').map(({ id }) => id),
    async give(name, target, more = {}) {
      const id = randomUUID();
      socket.send(JSON.stringify({ type: 'command', id, name, target, seenAt: client.messages.at(-1).at, ...more }));
      const { status, reason } = await until(name, () =>
        client.messages.findLast((each) => each.id === id && each.status !== 'sent'),
      );
      return `${status}: ${reason}`;
    },
  };
  socket.on('error', () => undefined);
  socket.on('message', (data) => {
    const message = JSON.parse(data);
    client.messages.push(message);
    for (const view of message.objects ?? []) client.objects.set(view.id, view);
  });
  await until('a snapshot', () => client.objects.size > 0);
  return client;
}
