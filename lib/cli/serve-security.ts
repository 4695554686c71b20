/** Reads and checks the options of `serve` for TLS and single sign-on. */
import { createPrivateKey, X509Certificate } from 'node:crypto';
import { createSecureContext } from 'node:tls';
import { InputError, messageOf, naming } from '../util/errors';
import { isLoopback } from '../field/transports/transport';
import { readArmoured } from '../util/files';
import type { SsoSettings } from '../server/auth/sso';
import type { WebSettings } from '../server/http/web';

export interface SecurityOptions {
  tlsCert?: string;
  tlsKey?: string;
  oidcIssuer?: string;
  oidcClient?: string;
  oidcClaim?: string;
}

export async function tlsOf(
  { tlsCert, tlsKey }: SecurityOptions,
  warn: (text: string) => void,
): Promise<WebSettings['tls']> {
  if (tlsCert === undefined && tlsKey === undefined) return undefined;
  if (tlsCert === undefined || tlsKey === undefined) throw new InputError('Give --tls-cert and --tls-key together');
  const read = (path: string): Promise<Buffer> => naming(`Cannot read ${path}`, () => readArmoured(path));
  const tls = { cert: await read(tlsCert), key: await read(tlsKey) };
  try {
    if (tls.key.toString().trim() === '') throw new Error('the key is empty');
    createSecureContext(tls);
    const certificate = new X509Certificate(tls.cert);
    const { validTo } = certificate;
    if (!certificate.checkPrivateKey(createPrivateKey(tls.key))) throw new Error("the key is not the certificate's");
    if (Date.parse(validTo) < Date.now()) warn(`The certificate in ${tlsCert} ran out on ${validTo}`);
  } catch (error) {
    throw new InputError(
      `${tlsCert} and ${tlsKey} are not a PEM certificate and its unencrypted key (${messageOf(error)})`,
    );
  }
  return tls;
}

export function ssoOf(
  { oidcIssuer, oidcClient: client, oidcClaim }: SecurityOptions,
  env: NodeJS.ProcessEnv,
): SsoSettings | undefined {
  if ((oidcIssuer ?? client ?? oidcClaim) === undefined) return undefined;
  const secret = env.SIGNALDESK_OIDC_SECRET;
  if (!oidcIssuer || !client || !secret)
    throw new InputError(
      'Single sign-on needs --oidc-issuer, --oidc-client, and SIGNALDESK_OIDC_SECRET in the environment',
    );
  const issuer = URL.canParse(oidcIssuer) ? new URL(oidcIssuer) : undefined;
  if (!issuer || !(issuer.protocol === 'https:' || (issuer.protocol === 'http:' && isLoopback(issuer.hostname))))
    throw new InputError('--oidc-issuer is an https URL, or an http one on loopback');
  return { issuer, client, secret, claim: oidcClaim ?? 'email' };
}
