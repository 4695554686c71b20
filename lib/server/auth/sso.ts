/** Single sign-on through OpenID Connect. The provider says who someone is, and our own accounts say what they may do. */
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import * as oidc from 'openid-client';
import { must } from '../../util/collections';
import { messageOf } from '../../util/errors';
import { BASE_PATH, baseQuery } from '../../wire/http';
import type { SsoFailure } from '../../wire/http';
import type { Recorder } from '../core/recorder';
import { basePathOf, homeOf } from '../http/base-path';
import { noBody, serve } from '../http/route';
import type { Sessions } from './sessions';
import { identityOf } from './sso-identity';
import type { Identity } from './sso-identity';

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

/** A sign-in that has gone to the provider, as the browser's cookie holds it. */
interface Attempt {
  expectedState?: string;
  expectedNonce?: string;
  pkceCodeVerifier?: string;
  base: string;
}

function attemptIn(cookie: string | undefined): Attempt | undefined {
  const [expectedState, expectedNonce, pkceCodeVerifier, ...rest] = cookie?.split('.') ?? [];
  const base = rest.join('.');
  return cookie && BASE_PATH.test(base) ? { expectedState, expectedNonce, pkceCodeVerifier, base } : undefined;
}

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
  const callbackUrl = (request: FastifyRequest, base: string): URL =>
    new URL(`${base}${PATH}/callback`, `${request.protocol}://${request.host}`);
  const fail = (reply: FastifyReply, base: string | undefined, failure: SsoFailure, error?: unknown): FastifyReply => {
    if (error) reply.log.warn(`Single sign-on failed: ${messageOf(error)}`);
    return reply.redirect(`${homeOf(reply.request, base)}?sso=${failure}`);
  };

  async function identify(request: FastifyRequest, { base, ...checks }: Attempt): Promise<Identity> {
    const [config, url] = [await provider(), callbackUrl(request, base)];
    url.search = new URL(request.url, url).search;
    const tokens = await oidc.authorizationCodeGrant(config, url, { ...checks, idTokenExpected: true });
    const idToken = must(tokens.claims(), 'the ID token');
    return identityOf(claim, idToken, async () =>
      config.serverMetadata().userinfo_endpoint ? oidc.fetchUserInfo(config, tokens.access_token, idToken.sub) : {},
    );
  }

  serve(
    app,
    'GET /api/v1/sso/start',
    {
      summary: 'Sends a browser to the OpenID Connect provider',
      access: 'anyone',
      query: baseQuery,
      answer: noBody,
      statuses: [302],
    },
    async (request, reply) => {
      const [state, nonce, verifier] = [oidc.randomState(), oidc.randomNonce(), oidc.randomPKCECodeVerifier()];
      const base = basePathOf(request) ?? '';
      try {
        const url = oidc.buildAuthorizationUrl(await provider(), {
          redirect_uri: callbackUrl(request, base).href,
          scope: 'openid email profile',
          // Desks are shared, so the last shift's sign-in at the provider must not do for this one.
          prompt: 'login',
          state,
          nonce,
          code_challenge: await oidc.calculatePKCECodeChallenge(verifier),
          code_challenge_method: 'S256',
        });
        const options = {
          path: base + PATH,
          httpOnly: true,
          sameSite: 'lax',
          secure: 'auto',
          maxAge: ATTEMPT_S,
        } as const;
        return await reply.setCookie(COOKIE, [state, nonce, verifier, base].join('.'), options).redirect(url.href);
      } catch (error) {
        return fail(reply, basePathOf(request), 'unreachable', error);
      }
    },
  );

  serve(
    app,
    'GET /api/v1/sso/callback',
    { summary: 'Where the provider sends it back', access: 'anyone', answer: noBody, statuses: [302] },
    async (request, reply) => {
      const attempt = attemptIn(request.cookies[COOKIE]);
      if (!attempt) return fail(reply, basePathOf(request), 'failed');
      const { base } = attempt;
      void reply.clearCookie(COOKIE, { path: base + PATH });
      const identity = await identify(request, attempt).catch((error: unknown): Identity => ({
        failure: 'failed',
        why: messageOf(error),
      }));
      if ('failure' in identity) return fail(reply, base, identity.failure, identity.why);
      const { name } = identity;
      const user = sessions.accounts.named(name);
      recorder.record({
        type: 'signIn',
        user: user?.name ?? name.slice(0, 64),
        from: request.ip,
        ok: user !== undefined,
      });
      if (!user) return fail(reply, base, 'unknown');
      sessions.begin(user, reply, base);
      await sessions.accounts.stored();
      return reply.redirect(homeOf(request, base));
    },
  );
}
