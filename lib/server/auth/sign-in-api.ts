import type { FastifyInstance, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { actingQuery, baseQuery, signInBody } from '../../wire/http';
import { user as userSchema } from '../../wire/messages';
import { SIGN_INS_A_MINUTE, SIGN_INS_AT_ONCE } from '../http/limits';
import type { Live, Source } from '../http/live';
import { done, serve } from '../http/route';
import { refuse } from '../http/web';
import type { Sessions } from './sessions';

/** Attempts are counted by address, and never by account alone, so nobody elsewhere can lock a signaller out. */
export function serveSignIn(app: FastifyInstance, sessions: Sessions, live: Live, recorder: Source['recorder']): void {
  const { accounts } = sessions;
  const waiting = new Map<string, number>();
  const count = (address: string, by: number): void => {
    const now = (waiting.get(address) ?? 0) + by;
    if (now > 0) waiting.set(address, now);
    else waiting.delete(address);
  };
  const nameTried = (request: FastifyRequest): string => signInBody.safeParse(request.body).data?.user ?? '';
  const rateLimit = {
    max: SIGN_INS_A_MINUTE,
    timeWindow: 60_000,
    hook: 'preValidation' as const,
    keyGenerator: (request: FastifyRequest) => `${request.ip} ${nameTried(request).toLowerCase()}`,
    allowList: (request: FastifyRequest) => accounts.open.some(({ name }) => name === nameTried(request)),
  };

  serve(
    app,
    'POST /api/v1/sign-in',
    {
      summary: 'Sets the session cookie',
      access: 'anyone',
      query: baseQuery,
      body: signInBody,
      malformed: () => 'Send JSON with "user" and "password"',
      answer: z.object({ user: userSchema }),
      options: { config: { rateLimit } },
    },
    async (request, reply) => {
      const { body, ip: from } = request;
      if ((waiting.get(from) ?? 0) >= SIGN_INS_AT_ONCE)
        return refuse(reply, 429, 'Too many sign-ins from this address are waiting. Try again in a moment');
      count(from, 1);
      const user = await accounts.verify(body.user, body.password).finally(() => count(from, -1));
      recorder.record({ type: 'signIn', user: user?.name ?? body.user, from, ok: user !== undefined });
      if (!user) return refuse(reply, 401, 'Wrong name or password');
      const begun = sessions.begin(user, reply);
      // A failed disk must not keep a signaller out, so a session that could not be stored is still given.
      await accounts.stored();
      return { user: begun };
    },
  );

  serve(
    app,
    'POST /api/v1/sign-out',
    {
      summary: 'Ends the session, and closes its sockets',
      access: 'anyone',
      query: baseQuery.extend(actingQuery.shape),
      answer: done,
    },
    async (request, reply) => {
      const [caller, mismatch] = [sessions.callerNow(request), sessions.mismatch(request)];
      if (mismatch) return refuse(reply, 409, mismatch);
      if (caller) {
        live.signOut(({ token }) => token === caller.token);
        accounts.signOut(caller.token);
        recorder.record({ type: 'signOut', user: caller.user.name, from: caller.from });
        if ((await recorder.sharedWithAccounts?.()) === false)
          return refuse(reply, 503, 'The other servers could not be told. Sign out again');
        if (!(await accounts.stored())) {
          sessions.clearCookie(reply);
          return refuse(
            reply,
            503,
            'You are signed out, but that could NOT be stored, so a restart would bring the session back',
          );
        }
      }
      sessions.clearCookie(reply);
      return {};
    },
  );
}
