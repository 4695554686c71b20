/** Reads the name of an account from what an OpenID Connect provider says of someone. */
import type { SsoFailure } from '../../wire/http';

export type Claims = Record<string, unknown>;
/** `why` is for the server's log. */
export type Identity = { name: string } | { failure: SsoFailure; why: string };

/**
 * Microsoft Entra ID has no `email_verified`, and its `email` can be anything that some directory's administrator typed.
 * Its optional `xms_edov` says that the owner of the address's domain is verified.
 */
const verdictIn = (claims: Claims): unknown => claims.email_verified ?? claims.xms_edov;

/** `userInfo` is asked only for what the ID token lacks. Okta's has the address, but not whether it is verified. */
export async function identityOf(claim: string, idToken: Claims, userInfo: () => Promise<Claims>): Promise<Identity> {
  const enough = claim in idToken && (claim !== 'email' || verdictIn(idToken) !== undefined);
  const claims = enough ? idToken : await userInfo();
  const name = idToken[claim] ?? claims[claim];
  if (typeof name !== 'string') return { failure: 'failed', why: `the provider gave no claim "${claim}"` };
  if (claim !== 'email') return { name };

  // A verdict is good only for the address that came with it.
  const sameAddress = typeof claims.email === 'string' && claims.email.toLowerCase() === name.toLowerCase();
  const [verdict, address] = [sameAddress ? verdictIn(claims) : undefined, JSON.stringify(name)];
  if (verdict === true) return { name };
  if (verdict !== undefined) return { failure: 'unverified', why: `the provider has not verified ${address}` };
  return {
    failure: 'unconfirmed',
    why: `the provider does not say whether ${address} is verified. Have it send email_verified (in Microsoft Entra ID, add the optional claim xms_edov to the ID token), or name accounts by another claim with --oidc-claim`,
  };
}
