/** The thread that waits on the disk for the accounts. */
import { existsSync } from 'node:fs';
import { answerCalls } from '../../journal/calls';
import { AccountsFile } from '../../server/auth/accounts-file';

answerCalls<Pick<AccountsFile, 'exchange'>>((path) => {
  // An empty file in its place would be taken for the removal of every account.
  if (!existsSync(path)) throw new Error(`${path} has gone`);
  return new AccountsFile(path);
});
