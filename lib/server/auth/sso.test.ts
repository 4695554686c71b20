import { once } from 'node:events';
import { createServer } from 'node:http';
import Provider from 'oidc-provider';
import { pino } from 'pino';
import { expect, onTestFinished as cleanUp, test } from 'vitest';
import { gateOn } from '../../testing/gate';

const [PAT, OID] = ['pat@example.org', '00aa00aa-bb11-cc22-dd33-44ee44ee44ee'];

/** Signs in at a provider that gives these claims. `base` is the path of a proxy, which the test itself plays. */
async function signOn(idToken, userInfo, { claim = 'email', base = '', query = '', headers = {} } = {}) {
  const listener = createServer().listen(0, '127.0.0.1');
  await once(listener, 'listening');
  cleanUp(() => (listener.close(), listener.closeAllConnections()));
  const [issuer, logged] = [`http://127.0.0.1:${listener.address().port}`, []];
  const { url, accounts } = await gateOn(cleanUp, {
    behindProxy: true,
    sso: { issuer: new URL(issuer), client: 'desk', secret: 'a secret', claim },
    log: pino({}, { write: (line) => logged.push(JSON.parse(line).msg) }),
  });
  accounts.named = (name) => ([PAT, OID].includes(name) ? accounts.open[0] : undefined);
  const provider = new Provider(issuer, {
    clients: [{ client_id: 'desk', client_secret: 'a secret', redirect_uris: [`${url}${base}/api/v1/sso/callback`] }],
    claims: { email: ['email', 'email_verified', 'xms_edov'], profile: ['oid'] },
    conformIdTokenClaims: false,
    features: { userinfo: { enabled: userInfo !== undefined } },
    findAccount: (_, sub) => ({
      accountId: sub,
      claims: (use) => ({ sub, ...(use === 'id_token' ? idToken : userInfo) }),
    }),
  });
  listener.on('request', provider.callback());

  const [jar, forms] = [new Map(), ['prompt=login&login=someone', 'prompt=consent']];
  let at = new URL(`${url}${base}/api/v1/sso/start${query}`);
  while (at.href.split('?')[0] !== `${url}${base}/`) {
    const cookie = [...jar].flatMap(([name, { value, path }]) =>
      at.pathname.startsWith(path) ? `${name}=${value}` : [],
    );
    const response = await fetch(at.href.replace(url + base, url), {
      redirect: 'manual',
      headers: { ...headers, cookie: cookie.join('; ') },
      ...(at.pathname.startsWith('/interaction') && { method: 'POST', body: new URLSearchParams(forms.shift()) }),
    });
    for (const set of response.headers.getSetCookie()) {
      const [, name, value, path] = /^(.*?)=(.*?);.*path=([^;]*)/i.exec(set);
      jar.set(name, { value, path });
    }
    expect(response.headers.has('location'), await response.text()).toBe(true);
    at = new URL(response.headers.get('location'), at);
  }
  const session = jar.get(`signaldesk-${new URL(url).port}`);
  const result = [at.searchParams.get('sso'), session && `in at ${session.path}`].filter(Boolean).join();
  return { result, logged: logged.join('\n') };
}

const [email, verified] = [{ email: PAT }, { email: PAT, email_verified: true }];

test.each([
  ['the ID token verifies the address', verified, undefined, 'in at /'],
  ['only UserInfo has the address', {}, verified, 'in at /'],
  ['only UserInfo verifies it, as at Okta', email, verified, 'in at /'],
  ['UserInfo denies it', email, { ...email, email_verified: false }, 'unverified'],
  ['UserInfo verifies another address', email, { ...verified, email: 'lee@example.org' }, 'unconfirmed'],
  ['UserInfo verifies no address', email, { email_verified: true }, 'unconfirmed'],
  ['the ID token denies what UserInfo says', { ...email, email_verified: false }, verified, 'unverified'],
  ['the verdict is the word "false"', { ...email, email_verified: 'false' }, undefined, 'unverified'],
  ["the domain's owner is verified, as at Entra", { ...email, xms_edov: true }, email, 'in at /'],
  ["the domain's owner is not", { ...email, xms_edov: false }, email, 'unverified'],
  [
    'the domain is verified, but the address is denied',
    { ...email, email_verified: false, xms_edov: true },
    email,
    'unverified',
  ],
  ['there is no verdict and no UserInfo', email, undefined, 'unconfirmed'],
  ['there is no address', {}, {}, 'failed'],
])('single sign-on where %s', async (_, idToken, userInfo, expected) => {
  expect((await signOn(idToken, userInfo)).result).toBe(expected);
});

test('Entra as it comes is refused, the log says what to set up, and its object id can name the account instead', async () => {
  expect(await signOn({ ...email, oid: OID }, email)).toEqual({
    result: 'unconfirmed',
    logged: expect.stringMatching(/pat@example.org.*xms_edov.*--oidc-claim/),
  });
  expect((await signOn({ ...email, oid: OID }, email, { claim: 'oid' })).result).toBe('in at /');
});

test.each([{ query: '?base=/desk.1' }, { headers: { 'x-forwarded-prefix': '/desk.1' } }])(
  'single sign-on stays under a sub-path, given %o',
  async (told) => {
    expect((await signOn(verified, undefined, { base: '/desk.1', ...told })).result).toBe('in at /desk.1/');
    expect((await signOn(email, undefined, { base: '/desk.1', ...told })).result).toBe('unconfirmed');
  },
);
