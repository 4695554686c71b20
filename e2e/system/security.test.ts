import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request } from 'node:https';
import { connect } from 'node:net';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { Validator } from '@seriousme/openapi-schema-validator';
import { Ajv2020 as Ajv } from 'ajv/dist/2020.js';
import { expect, onTestFinished as cleanUp, test } from 'vitest';
import WebSocket from 'ws';
import { expanded } from '../../lib/railway/api/compact';
import { commands, deskCommands } from '../../lib/railway/commands';
import { loadSite } from '../../lib/site/read/folder';
import { copySite, DEMO, LOOP, scratch } from '../../lib/testing/sites';
import { until } from '../../lib/testing/until';
import { roles } from '../../lib/wire/roles';
import { clientOf, post, signIn } from '../support/client';
import { addUser, onFreePorts, PASSWORD, running, signaldesk } from '../support/processes';

const demo = (site = DEMO) => running(['demo', site, '--port', '0', '--no-trains'], cleanUp);
const socketTo = (url, cookie, query = '', options = {}) => {
  const socket = new WebSocket(`${url.replace('http', 'ws')}/api/v1/live${query}`, { headers: { cookie }, ...options });
  cleanUp(() => socket.on('error', () => undefined).terminate());
  return socket;
};

async function served(...more) {
  const [site, data] = [await onFreePorts(copySite(LOOP, cleanUp)), scratch(cleanUp)];
  addUser(data, 'pat', 'signaller');
  return running(['serve', site, '--port', '0', '--data', data, ...more], cleanUp);
}

const describedAt = async (url) => (await fetch(`${url}/api/v1/openapi.json`)).json();
/** The gate refuses to start with a route that is not described, so these are all of them. */
const routesIn = ({ paths }) =>
  Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({
      key: `${method.toUpperCase()} ${path.replace(/{(\w+)}/g, ':$1')}`,
      ...operation,
    })),
  );

test('every route and every command is open to just the roles that the manual gives', async () => {
  const { url } = await demo();
  const keys = [
    ...routesIn(await describedAt(url)).map(({ key }) => key),
    'GET /api/v1/sso/start',
    'GET /api/v1/sso/callback',
  ];
  expect(keys).toHaveLength(41);
  const staff = ['signaller', 'supervisor', 'maintainer', 'instructor'];
  const allowed = (key) =>
    /healthz|metrics|openapi|session|sign-|sso/.test(key)
      ? [undefined, ...roles]
      : /users/.test(key)
        ? ['supervisor']
        : /positions/.test(key)
          ? ['supervisor', 'maintainer']
          : /log|export|traces|trends|links|POST.*simulation/.test(key)
            ? staff
            : roles;
  for (const role of [undefined, ...roles]) {
    // cluster.test.ts has the two routes that only a cluster serves.
    for (const key of keys) {
      const [method, path] = key.split(' ');
      const cookie = role ? await signIn(url, role) : '';
      const ask = async (headers) => {
        const options = { method, headers: { cookie, 'content-type': 'application/json', ...headers } };
        const response = await fetch(url + path.replace(/:\w+/g, 'x'), {
          ...options,
          body: method === 'POST' ? '{}' : undefined,
        });
        await response.arrayBuffer();
        return response.status;
      };
      if (path.startsWith('/api') && !path.includes('sso'))
        expect(await ask({ origin: 'http://elsewhere.example' }), key).toBe(403);
      const status = await ask();
      const expected = allowed(key).includes(role) ? 'let in' : role ? 403 : 401;
      expect(status === 401 || status === 403 || status >= 500 ? status : 'let in', `${role} ${key}`).toBe(expected);
    }
  }

  const { objects } = loadSite(DEMO);
  const all = [
    ...commands().map(({ name, kinds, appliesTo }) => [
      name,
      objects.find((def) => kinds.includes(def.kind) && appliesTo?.(def) !== false)?.id ?? '1',
    ]),
    ...[...deskCommands().keys()].map((name) => [name, 'x']),
  ];
  for (const role of roles.toReversed()) {
    const client = await clientOf(url, await signIn(url, role), cleanUp);
    for (const [id, [name, target]] of all.entries())
      client.socket.send(JSON.stringify({ type: 'command', id, name, target, seenAt: client.messages.at(-1).at }));
    const first = (id) => client.messages.find((each) => each.id === id);
    await until('every outcome', () => all.every((_, id) => first(id)));
    const barred = all.flatMap(([name], id) => (first(id).reason.includes(`${role} role cannot`) ? name : []));
    const own =
      { signaller: /./, supervisor: /./, maintainer: /^(alarm|mastership)\.|^(?!server\.).*changeover/i }[role] ?? /^$/;
    expect(barred, role).toEqual(all.flatMap(([name]) => (own.test(name) ? [] : name)));
  }
});

test('no route and no socket works for one user with the cookie of another', async () => {
  const { url } = await demo(LOOP);
  const cookie = await signIn(url, 'supervisor');
  const guarded = routesIn(await describedAt(url)).filter(({ security }) => security.length > 0);
  expect(guarded).toHaveLength(33);
  for (const { key } of guarded) {
    const [method, path] = key.split(' ');
    const response = await fetch(`${url}${path.replace(/:\w+/g, 'x')}?as=signaller`, { method, headers: { cookie } });
    expect([response.status, (await response.json()).error], key).toEqual([
      409,
      'supervisor is now signed in here, and not signaller, so nothing was done',
    ]);
  }
  expect((await once(socketTo(url, cookie, '?as=signaller'), 'error'))[0].message).toContain('409');
  expect(JSON.parse((await once(socketTo(url, cookie, '?as=supervisor'), 'message'))[0]).type).toBe('snapshot');
});

test('the OpenAPI description is valid, and what it describes is what is answered', async () => {
  const { url } = await demo();
  const description = await describedAt(url);
  expect(await new Validator().validate(description)).toEqual({ valid: true });
  const names = (path) => description.paths[path].get.parameters.map(({ name }) => name).sort();
  expect([names('/api/v1/traces'), names('/api/v1/links/{id}/bits')]).toEqual([
    ['as', 'bits', 'from', 'to'],
    ['as', 'id'],
  ]);
  const cookie = await signIn(url, 'supervisor');
  const client = await clientOf(url, cookie, cleanUp);
  // So that as few answers as possible are empty.
  for (const [name, target, more] of [
    ['points.reverse', '101'],
    ['worksite.apply', 'P2'],
    ['berth.interpose', '1', { description: '1A23' }],
  ])
    expect(await client.give(name, target, more)).toMatch(/^confirmed/);
  await post(url, 'simulation', { action: 'fail', fault: 'lamp', target: '5' }, { cookie });
  await until('an alarm', async () => (await client.get('alarms')).length > 0);
  const [{ revision }, { from, to }] = [await client.get('site'), await client.get('replay/extent')];
  const query = `?from=${from}&to=${to}&at=${to}&tracks=P2&bits=main/x`;
  const ids = { objects: '1', areas: 'AJ', links: client.messages[0].links[0].id, replay: revision };
  const ajv = new Ajv({ strict: false });
  const read = routesIn(description).filter(({ key }) => /^GET/.test(key) && !/live|debrief/.test(key));
  for (const { key, responses } of read) {
    const path = key
      .slice(4)
      .replace(/:(id|revision)/, ids[key.split('/')[3]])
      .replace(':side', 'A');
    const response = await fetch(url + path + query, { headers: { cookie } });
    const [[type, { schema }]] = Object.entries(responses[200].content);
    expect([response.status, response.headers.get('content-type').split(';')[0]], key).toEqual([200, type]);
    const answer = type === 'application/json' ? await response.json() : await response.text();
    expect(ajv.validate(schema, answer) || ajv.errors, key).toBe(true);
    expect(ajv.validate(schema, 0), `${key} has a schema that allows anything`).toBe(false);
  }
});

test('a client can watch one area, in the compact form, and is told of a name that is wrong', async () => {
  const { url } = await demo();
  const cookie = await signIn(url, 'signaller');
  const [whole, part] = [
    await clientOf(url, cookie, cleanUp),
    await clientOf(url, cookie, cleanUp, '?areas=TW&compact=1'),
  ];
  expect([part.objects.has('21'), part.objects.has('OVR'), part.objects.has('1')]).toEqual([true, true, false]);
  await whole.give('route.set', '1-5');
  await part.give('route.set', '21-25');
  await until('both to agree', () => {
    for (const view of expanded(part.messages.flatMap(({ alike = [] }) => alike))) part.objects.set(view.id, view);
    return [...part.objects].every(([id, view]) => isDeepStrictEqual(view, whole.objects.get(id)));
  });
  expect([part.state('21-25').set, part.objects.has('1-5')]).toEqual([true, false]);
  const numbers = part.messages.flatMap(({ type, seq }) => (type === 'changes' ? seq : []));
  expect(numbers).toEqual(numbers.map((_, at) => part.messages[0].seq + at + 1));
  expect((await once(socketTo(url, cookie, '?areas=XX'), 'error'))[0].message).toContain('400');
});

test('too large a message, too many of them, and too many sockets are each refused, and a desk still gets in', async () => {
  const { url } = await demo(LOOP);
  const cookie = await signIn(url, 'viewer');
  const closing = async (send) => {
    const socket = socketTo(url, cookie);
    await once(socket, 'message');
    send(socket);
    return (await once(socket, 'close'))[0];
  };
  expect(await closing((socket) => socket.send('x'.repeat(16_385)))).toBe(1009);
  expect(await closing((socket) => Array.from({ length: 6000 }, () => socket.send('{')))).toBe(1008);
  expect((await post(url, 'sign-in', { user: 'x'.repeat(17_000) })).status).toBe(413);
  const first = (socket) =>
    Promise.race([once(socket, 'message').then(() => 'in'), once(socket, 'close').then(([code]) => code)]);
  const results = [];
  for (let batch = 0; batch < 10; batch++)
    results.push(...(await Promise.all(Array.from({ length: 191 }, () => first(socketTo(url, cookie))))));
  expect([results.filter((each) => each === 'in').length, results.at(-1)]).toEqual([1900, 1013]);
  expect(await first(socketTo(url, await signIn(url, 'signaller')))).toBe('in');
});

test("guessing a signaller's password is throttled, and neither stops their desk nor keeps them from signing in", async () => {
  const server = await served('--behind-proxy', '--log-json');
  const { url } = server;
  const from = (address, password) => post(url, 'sign-in', { user: 'pat', password }, { 'x-forwarded-for': address });
  const desk = await clientOf(url, await signIn(url, 'pat', PASSWORD), cleanUp);
  const guesses = await Promise.all(
    Array.from({ length: 30 }, (_, at) => from(`198.51.100.${at}, 192.0.2.9`, 'a guess')),
  );
  expect(new Set(guesses.map(({ status }) => status))).toEqual(new Set([401, 429]));
  expect((await from('192.0.2.9', PASSWORD)).status).toBe(429);
  expect((await from('192.0.2.7', PASSWORD)).status).toBe(200);
  expect(await desk.give('block.apply', '1')).toMatch(/^confirmed/);

  await until('the outcome to be logged', () => server.output.includes('"outcome"') && server.output.endsWith('\n'));
  expect(
    server.output
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toContainEqual(
    expect.objectContaining({ level: 'warn', event: { type: 'signIn', user: 'pat', from: '192.0.2.9', ok: false } }),
  );
  expect(server.output).not.toMatch(/a guess|correct horse/);
});

test.skipIf(spawnSync('openssl', ['version']).status !== 0)(
  'TLS is built in, for pages, cookies and the socket',
  async () => {
    const [cert, key] = ['cert.pem', 'key.pem'].map((name) => join(scratch(cleanUp), name));
    const made = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=desk.example -out ${cert} -keyout ${key}`;
    spawnSync('openssl', made.split(' '));
    const server = await served('--tls-cert', cert, '--tls-key', key);
    const { url } = server;
    const trust = { ca: readFileSync(cert), servername: 'desk.example' };
    const headers = { host: 'desk.example', origin: 'https://desk.example', 'content-type': 'application/json' };
    const sent = request(`${url}/api/v1/sign-in`, { ...trust, method: 'POST', headers });
    const [response] = await once(sent.end(JSON.stringify({ user: 'pat', password: PASSWORD })), 'response');
    const [cookie] = response.resume().headers['set-cookie'];
    expect(cookie).toContain('Secure');
    const [snapshot] = await once(socketTo(url, cookie.split(';')[0], '', trust), 'message');
    expect(JSON.parse(snapshot).type).toBe('snapshot');
    await expect(fetch(`${url.replace('https', 'http')}/healthz`)).rejects.toThrow();

    // A socket that never begins its handshake does not hold up a stop, nor so a changeover.
    await once(
      connect(new URL(url).port, '127.0.0.1').on('error', () => undefined),
      'connect',
    );
    expect(await server.stop('SIGTERM')).toBe(0);

    const refusal = (...args) => signaldesk(['serve', LOOP, '--data', scratch(cleanUp), ...args]).stderr;
    expect(refusal('--tls-cert', cert)).toMatch(/together/);
    expect(refusal('--tls-cert', key, '--tls-key', cert)).toMatch(/not a PEM certificate/);
    spawnSync('openssl', ['genrsa', '-out', key]);
    expect(refusal('--tls-cert', cert, '--tls-key', key)).toMatch(/not the certificate's/);
    expect(refusal('--oidc-issuer', 'https://127.0.0.1')).toMatch(/needs --oidc-issuer, --oidc-client/);
  },
);
