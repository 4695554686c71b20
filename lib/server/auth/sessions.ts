import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Clock } from '../../util/time/clock';
import { actingQuery } from '../../wire/http';
import type { User } from '../../wire/roles';
import { SESSION_MS } from './accounts';
import type { Accounts } from './accounts';
import { basePathOf } from '../http/base-path';
import type { Caller } from '../http/live';
import { passIn } from './passes';
import { isCrossOrigin } from '../http/web';

const VIEWING = 'view.';

/** One listener's session cookies. On a `readOnly` listener, whoever signs in is a viewer. */
export class Sessions {
  private readonly callers = new WeakMap<FastifyRequest, Caller | undefined>();

  constructor(
    readonly accounts: Accounts,
    private readonly clock: Clock,
    private readonly readOnly: boolean,
    private readonly passes = false,
  ) {}

  /** Browsers share cookies between ports, so two servers on one computer need different names. */
  cookieName(request: FastifyRequest): string {
    return `signaldesk-${request.socket.localPort}`;
  }

  /** Who sent a request, as things stood when that was first asked. */
  callerOf(request: FastifyRequest): Caller | undefined {
    if (!this.callers.has(request)) this.callers.set(request, this.callerNow(request));
    return this.callers.get(request);
  }

  /** A request that names its user, with `?as=`, is from that user or from nobody. */
  callerNow(request: FastifyRequest): Caller | undefined {
    const { as } = request.query as { as?: unknown };
    const named = typeof as === 'string' ? as.toLowerCase() : as;
    return this.signedIn(request).find(({ user }) => named === undefined || user.name.toLowerCase() === named);
  }

  /** Every session that a request carries, whoever it names. A pass comes first, and then this listener's own cookie. */
  signedIn(request: FastifyRequest): Caller[] {
    // Another site's page must not act with a signaller's cookie.
    const cookies = isCrossOrigin(request) ? {} : request.cookies;
    const tokens = new Set([
      this.passes ? passIn(request) : undefined,
      cookies[this.cookieName(request)],
      ...Object.entries(cookies).flatMap(([name, value]) => (name.startsWith('signaldesk-') ? value : [])),
    ]);
    return [...tokens].flatMap((token = '') => {
      // Browsers send each listener the other's cookie too, and a session is good only where it was given.
      const user = token.startsWith(VIEWING) === this.readOnly && this.accounts.userOf(token, this.clock.wallMs());
      return user ? { user: this.here(user), token, from: request.ip } : [];
    });
  }

  /** Why a request is refused, if it names one user and carries only another's session. */
  mismatch(request: FastifyRequest): string | undefined {
    const { as } = actingQuery.parse(request.query);
    const other = as !== undefined && !this.callerNow(request) && this.signedIn(request)[0];
    return other ? `${other.user.name} is now signed in here, and not ${as}, so nothing was done` : undefined;
  }

  /** Starts a session for someone who has proved who they are. Returns them as this listener has them. */
  begin(user: User, reply: FastifyReply, base = basePathOf(reply.request)): User {
    this.setCookie(this.accounts.beginSession(user, this.clock.wallMs(), this.readOnly ? VIEWING : ''), reply, base);
    return this.here(user);
  }

  /** The cookie is kept to the base path, since another Signaldesk may be published on the same host. */
  setCookie(token: string, reply: FastifyReply, base = basePathOf(reply.request)): void {
    void reply.setCookie(this.cookieName(reply.request), token, {
      path: `${base ?? ''}/`,
      httpOnly: true,
      sameSite: 'strict',
      secure: 'auto',
      maxAge: SESSION_MS / 1000,
    });
  }

  /** After a sign-out by pass, the cookie may be another session's, and is then left. */
  clearCookie(reply: FastifyReply): void {
    const { request } = reply;
    const name = this.cookieName(request);
    if (!this.signedIn(request).some(({ token }) => token === request.cookies[name]))
      void reply.clearCookie(name, { path: `${basePathOf(request) ?? ''}/` });
  }

  private here(user: User): User {
    return this.readOnly ? { ...user, role: 'viewer' } : user;
  }
}
