import { expect, onTestFinished as cleanUp, test } from 'vitest';
import { ManualClock } from '../../testing/manual-clock';
import { scratch } from '../../testing/sites';
import { Accounts } from './accounts';
import { AccountsFile } from './accounts-file';
import { AccountsSaver } from './accounts-saver';

const user = (name) => ({ name, role: 'signaller', password: 'hash' });

/** A server's accounts, and the same file as `signaldesk user add` has it. */
function served() {
  const [folder, clock] = [scratch(cleanUp), new ManualClock()];
  const it = { clock, onDisk: new Accounts(folder) };
  it.onDisk.copies.take({ users: [user('pat'), user('lee')], sessions: [] }, true);
  it.accounts = new Accounts(folder, [], (memory, path) => {
    const file = new AccountsFile(path);
    const call = async (_, difference) => {
      await it.before?.();
      const found = file.exchange(difference);
      await it.after?.();
      return found;
    };
    return new AccountsSaver(memory, { call }, clock);
  });
  return it;
}

const namesIn = (accounts) => accounts.list().map(({ name }) => name);

test('with the disk hung, a removal and a sign-in take effect at once, are not called stored, and are stored on its return', async () => {
  const it = served();
  let resume;
  const hung = new Promise((resolve) => (resume = resolve));
  it.before = () => hung;
  const lees = it.accounts.beginSession(user('lee'), 0);
  const pats = it.accounts.beginSession(user('pat'), 0);
  it.accounts.remove('lee');
  expect([lees, pats].map((token) => it.accounts.userOf(token, 1)?.name)).toEqual([undefined, 'pat']);
  const stored = it.accounts.stored();
  await it.clock.run(2000);
  expect([await stored, namesIn(it.onDisk)]).toEqual([false, ['lee', 'pat']]);
  resume();
  await it.clock.run(500);
  expect([namesIn(it.onDisk), it.onDisk.userOf(pats, 1).name]).toEqual([['pat'], 'pat']);
});

test('a session whose write seemed to fail does not come back from the file once it has ended', async () => {
  const it = served();
  it.after = () => Promise.reject(new Error('disk I/O error'));
  const token = it.accounts.beginSession(user('pat'), 0);
  expect(await it.accounts.stored()).toBe(false);
  it.accounts.signOut(token);
  it.after = undefined;
  expect(await it.accounts.stored()).toBe(true);
  expect([it.onDisk, it.accounts].map((accounts) => accounts.userOf(token, 1))).toEqual([undefined, undefined]);
});

test('an account that another program adds is taken in, beside a change that the server has not yet stored', async () => {
  const it = served();
  it.accounts.remove('lee');
  it.onDisk.copies.take({ users: ['pat', 'lee', 'sam'].map(user), sessions: [] }, true);
  await it.clock.run(500);
  expect([it.onDisk, it.accounts].map(namesIn)).toEqual([
    ['pat', 'sam'],
    ['pat', 'sam'],
  ]);
});
