/** The supervisor's management of accounts. */
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { InputError } from '../../util/errors';
import { accountChange, accountList, newAccount } from '../../wire/http';
import type { User } from '../../wire/roles';
import type { Recorder } from '../core/recorder';
import type { Live } from '../http/live';
import { done, serve, supervisors } from '../http/route';
import type { Accounts } from './accounts';

type Named = FastifyRequest<{ Params: { name: string } }>;

export function serveAccounts(
  app: FastifyInstance,
  { accounts, live, recorder }: { accounts: Accounts; live: Live; recorder: Recorder },
  userOf: (request: FastifyRequest) => User | undefined,
): void {
  const log = (request: FastifyRequest, name: string, change: string): void =>
    recorder.record({ type: 'account', name, change, by: userOf(request)?.name ?? '' });
  // Nobody can lock the last supervisor out, since nobody can demote or remove themselves.
  const another = (request: Named): User => {
    const account = accounts.existing(request.params.name);
    if (account.name === userOf(request)?.name)
      throw new InputError('Ask another supervisor to do that to your own account');
    return account;
  };
  const endSessions = (name: string): void => live.signOut(({ user }) => user.name === name);

  const saved = async (): Promise<Record<string, never>> => {
    const [stored, shared] = await Promise.all([accounts.stored(), recorder.sharedWithAccounts()]);
    if (stored && shared) return {};
    const why = shared
      ? 'This is in force, but could NOT be stored, so a restart would undo it. Check the account once the disk is back'
      : 'The other servers could not be told. Check the account once control is back';
    throw Object.assign(new Error(why), { statusCode: 503 });
  };

  serve(app, 'GET /api/v1/users', { summary: 'The accounts', access: supervisors, answer: accountList }, () =>
    accounts.list(),
  );
  serve(
    app,
    'POST /api/v1/users',
    { summary: 'Adds an account', access: supervisors, body: newAccount, answer: done },
    async (request) => {
      const { name, role, password } = request.body;
      await accounts.add(name, role, password);
      log(request, name, `added as ${role}`);
      return saved();
    },
  );
  serve(
    app,
    'POST /api/v1/users/:name',
    { summary: 'Changes an account', access: supervisors, body: accountChange, answer: done },
    async (request) => {
      const { role, password } = request.body;
      const { name } = role ? another(request) : accounts.existing(request.params.name);
      const by = userOf(request)?.name ?? '';
      await accounts.change(name, { role, password });
      endSessions(name);
      const change = [role && `made ${role}`, password !== undefined && 'given a new password']
        .filter(Boolean)
        .join(' and ');
      recorder.record({ type: 'account', name, change, by });
      return saved();
    },
  );
  serve(
    app,
    'POST /api/v1/users/:name/remove',
    { summary: 'Removes an account', access: supervisors, answer: done },
    (request) => {
      const { name } = another(request);
      accounts.remove(name);
      endSessions(name);
      log(request, name, 'removed');
      return saved();
    },
  );
}
