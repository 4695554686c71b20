import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Clock } from '../time/clock';
import type { User } from '../wire/roles';
import { SESSION_MS } from './accounts';
import type { Accounts } from './accounts';
import type { Caller } from './live';
import { passIn } from './passes';
import { isCrossOrigin } from './web';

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

  callerNow(request: FastifyRequest): Caller | undefined {
    // Another site's page must not act with a signaller's cookie.
    const cookies = isCrossOrigin(request)
      ? []
      : Object.entries(request.cookies).filter(([name]) => name.startsWith('signaldesk-'));
    const pass = this.passes ? passIn(request) : undefined;
    for (const token of [pass ?? '', ...cookies.map(([, value = '']) => value)]) {
      // Browsers send each listener the other's cookie too, and a session is good only where it was given.
      const user = token.startsWith(VIEWING) === this.readOnly && this.accounts.userOf(token, this.clock.wallMs());
      if (user) return { user: this.here(user), token, from: request.ip };
    }
    return undefined;
  }

  /** Starts a session for someone who has proved who they are. Returns them as this listener has them. */
  begin(user: User, reply: FastifyReply): User {
    this.setCookie(this.accounts.beginSession(user, this.clock.wallMs(), this.readOnly ? VIEWING : ''), reply);
    return this.here(user);
  }

  setCookie(token: string, reply: FastifyReply): void {
    void reply.setCookie(this.cookieName(reply.request), token, {
      path: '/',
      httpOnly: true,
      sameSite: 'strict',
      secure: 'auto',
      maxAge: SESSION_MS / 1000,
    });
  }

  private here(user: User): User {
    return this.readOnly ? { ...user, role: 'viewer' } : user;
  }
}
