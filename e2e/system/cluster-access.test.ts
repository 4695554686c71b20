import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { isIP } from 'node:net';
import { join } from 'node:path';
import { nkeys } from '@nats-io/transport-node';
import { describe, expect, onTestFinished as cleanUp, test } from 'vitest';
import { hasNats } from '../support/cluster';
import { addUser, CLI, freePort, onFreePorts, signaldesk, started } from '../support/processes';
import { copySite, LOOP, ROOT, scratch } from '../../lib/testing/sites';
import { findNats, NODES } from '../../lib/demo/cluster';

/** Starts three nodes from the configuration in the manual, moved to loopback, and then changed by `edit`. */
async function manualsNodes(host, edit = (text) => text) {
  const folder = scratch(cleanUp);
  const made =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=nats -out ca.pem -keyout ca.key';
  spawnSync('openssl', [...made.split(' '), '-addext', `subjectAltName=${isIP(host) ? 'IP' : 'DNS'}:${host}`], {
    cwd: folder,
  });
  const [manual] = /^server_name: n1.*?^}\n(?=```)/ms.exec(
    readFileSync(join(ROOT, 'docs/operator/cluster.md'), 'utf8'),
  );
  const [ports, routes] = [[], []];
  for (const list of [ports, routes]) while (list.length < NODES.length) list.push(await freePort());
  await Promise.all(
    NODES.map((name, at) => {
      const text = manual
        .replace('server_name: n1', `server_name: ${name}`)
        .replace('0.0.0.0:4222', `127.0.0.1:${ports[at]}`)
        .replace('0.0.0.0:6222', `127.0.0.1:${routes[at]}`)
        .replace(/n(\d):6222/g, (_, number) => `${host}:${routes[number - 1]}`)
        .replace(/n1\.(pem|key)/g, 'ca.$1')
        .replace('/var/lib/nats', name)
        .replaceAll('"..."', '"secret"');
      writeFileSync(join(folder, `${name}.conf`), edit(text));
      return started(findNats(), ['-c', `${name}.conf`], /Server is ready/, cleanUp, { cwd: folder });
    }),
  );
  const site = await onFreePorts(copySite(LOOP, cleanUp));

  /** Starts a server, and waits for it to say something. */
  return (words, env, more = [], dialled = host) => {
    const cluster = ports.map((port) => `tls://${dialled}:${port}`).join();
    const data = scratch(cleanUp);
    addUser(data, 'pat', 'signaller');
    const args = [CLI, 'serve', site, '--port', '0', '--data', data, '--cluster', cluster, ...more];
    return started(process.execPath, args, words, cleanUp, {
      env: { ...process.env, NODE_EXTRA_CA_CERTS: join(folder, 'ca.pem'), ...env },
    });
  };
}

function jwt(issuer, subject, nats) {
  const part = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');
  const claims = { iat: 1, iss: issuer.getPublicKey(), sub: subject.getPublicKey(), nats: { ...nats, version: 2 } };
  const text = `${part({ typ: 'JWT', alg: 'ed25519-nkey' })}.${part(claims)}`;
  return `${text}.${Buffer.from(issuer.sign(Buffer.from(text))).toString('base64url')}`;
}

describe.skipIf(!hasNats() || spawnSync('openssl', ['version']).status !== 0)('over TLS', { timeout: 120_000 }, () => {
  test("the manual's nodes take an active server and a viewer server, which must trust their certificate", async () => {
    const serve = await manualsNodes('127.0.0.1');
    const as = (user) => ({ SIGNALDESK_NATS_USER: user, SIGNALDESK_NATS_PASSWORD: 'secret' });
    const distrusting = await serve(/Waiting for NATS.*\n/, { ...as('control'), NODE_EXTRA_CA_CERTS: '' });
    expect(distrusting.output).toMatch(/not trusted.*NODE_EXTRA_CA_CERTS/);
    const misnamed = await serve(/Waiting for NATS.*\n/, as('control'), [], 'localhost');
    expect(misnamed.output).toMatch(/certificate names none of localhost/);
    await serve(/as the active server/, as('control'));
    expect((await serve(/as a viewer server/, as('viewer'), ['--viewer'])).output).not.toMatch(/may be able to write/);
  });

  test('a credentials file is taken, even as Windows saves it', async () => {
    const [operator, system, account] = [nkeys.createOperator(), nkeys.createAccount(), nkeys.createAccount()];
    const unlimited = { subs: -1, data: -1, payload: -1 };
    const preloaded = (key, limits) =>
      `${key.getPublicKey()}: "${jwt(operator, key, { type: 'account', limits: { ...unlimited, conn: -1, imports: -1, exports: -1, wildcards: true, ...limits } })}"`;
    const accounts = `operator: "${jwt(operator, operator, { type: 'operator' })}"
      system_account: ${system.getPublicKey()}
      resolver: MEMORY
      resolver_preload { ${preloaded(system)}, ${preloaded(account, { disk_storage: -1, streams: -1, consumer: -1 })} }`;
    const serve = await manualsNodes('localhost', (text) => text.replace(/^accounts.*/ms, accounts));
    const credsFrom = (issuer) => {
      const [user, path] = [nkeys.createUser(), join(scratch(cleanUp), 'user.creds')];
      const block = (name, text) => `-----BEGIN ${name}-----\r\n${text}\r\n------END ${name}------`;
      const blocks = [
        block('NATS USER JWT', jwt(issuer, user, { type: 'user', ...unlimited })),
        block('USER NKEY SEED', Buffer.from(user.getSeed())),
      ];
      writeFileSync(path, `\ufeff${blocks.join('\r\n\r\n')}`, 'utf16le');
      return { SIGNALDESK_NATS_CREDS: path };
    };
    await serve(/as the active server/, credsFrom(account));
    await expect(serve(/active/, credsFrom(nkeys.createAccount()))).rejects.toThrow(
      /refuses our credentials.*SIGNALDESK_NATS_CREDS/,
    );
  });
});

test('a file that holds no credentials is refused at once', () => {
  const env = { ...process.env, SIGNALDESK_NATS_CREDS: join(LOOP, 'site.yaml') };
  const { status, stderr } = signaldesk(
    ['serve', LOOP, '--data', scratch(cleanUp), '--cluster', 'nats://127.0.0.1:1'],
    { env },
  );
  expect([status, stderr]).toEqual([1, expect.stringMatching(/site.yaml: it is not a NATS credentials file/)]);
});
