/** Single sign-on through OpenID Connect. The provider says who someone is, and our own accounts say what they may do. */
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import * as oidc from 'openid-client';
import { messageOf } from '../errors';
import type { SsoFailure } from '../wire/http';
import type { Recorder } from './recorder';
import type { Sessions } from './sessions';

export interface SsoSettings {
  issuer: URL;
  client: string;
  secret: string;
  /** The claim that holds the name of the account. */
  claim: string;
}

const PATH = '/api/v1/sso';
const COOKIE = 'signaldesk_sso';
const ATTEMPT_S = 600;
const TIMEOUT_S = 10;

export function serveSso(
  app: FastifyInstance,
  settings: SsoSettings,
  sessions: Sessions,
  recorder: Pick<Recorder, 'record'>,
): void {
  const { issuer, client, secret, claim } = settings;
  // It is asked at the first sign-in, so that a provider that is down cannot keep the server from starting.
  let known: oidc.Configuration | undefined;
  const provider = async (): Promise<oidc.Configuration> =>
    (known ??= await oidc.discovery(issuer, client, undefined, oidc.ClientSecretBasic(secret), {
      timeout: TIMEOUT_S,
      execute: [oidc.enableNonRepudiationChecks, ...(issuer.protocol === 'http:' ? [oidc.allowInsecureRequests] : [])],
    }));
  const here = (request: FastifyRequest, path: string): URL => new URL(path, `${request.protocol}://${request.host}`);
  const fail = (reply: FastifyReply, failure: SsoFailure, error?: unknown): FastifyReply => {
    if (error) reply.log.warn(`Single sign-on failed: ${messageOf(error)}`);
    return reply.redirect(`/?sso=${failure}`);
  };

  async function claimsOf(request: FastifyRequest, attempt: string): Promise<Record<string, unknown>> {
    const [expectedState, expectedNonce, pkceCodeVerifier] = attempt.split('.');
    const checks = { expectedState, expectedNonce, pkceCodeVerifier, idTokenExpected: true };
    const tokens = await oidc.authorizationCodeGrant(await provider(), here(request, request.url), checks);
    const claims = tokens.claims();
    if (!claims || claim in claims) return claims ?? {};
    return oidc.fetchUserInfo(await provider(), tokens.access_token, claims.sub);
  }

  app.get(`${PATH}/start`, async (request, reply) => {
    const [state, nonce, verifier] = [oidc.randomState(), oidc.randomNonce(), oidc.randomPKCECodeVerifier()];
    try {
      const url = oidc.buildAuthorizationUrl(await provider(), {
        redirect_uri: here(request, `${PATH}/callback`).href,
        scope: 'openid email profile',
        // Desks are shared, so the last shift's sign-in at the provider must not do for this one.
        prompt: 'login',
        state,
        nonce,
        code_challenge: await oidc.calculatePKCECodeChallenge(verifier),
        code_challenge_method: 'S256',
      });
      const options = { path: PATH, httpOnly: true, sameSite: 'lax', secure: 'auto', maxAge: ATTEMPT_S } as const;
      return await reply.setCookie(COOKIE, [state, nonce, verifier].join('.'), options).redirect(url.href);
    } catch (error) {
      return fail(reply, 'unreachable', error);
    }
  });

  app.get(`${PATH}/callback`, async (request, reply) => {
    const attempt = request.cookies[COOKIE];
    void reply.clearCookie(COOKIE, { path: PATH });
    if (!attempt) return fail(reply, 'failed');
    let claims;
    try {
      claims = await claimsOf(request, attempt);
    } catch (error) {
      return fail(reply, 'failed', error);
    }
    const name = claims[claim];
    if (typeof name !== 'string') return fail(reply, 'failed', `the provider gave no claim "${claim}"`);
    if (claim === 'email' && claims.email_verified !== true) return fail(reply, 'unverified');
    const user = sessions.accounts.named(name);
    recorder.record({
      type: 'signIn',
      user: user?.name ?? name.slice(0, 64),
      from: request.ip,
      ok: user !== undefined,
    });
    if (!user) return fail(reply, 'unknown');
    sessions.begin(user, reply);
    return reply.redirect('/');
  });
}
