import { randomBytes } from 'node:crypto';
import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { InputError } from '../util/errors';
import { Accounts } from '../server/auth/accounts';
import type { Role } from '../wire/roles';

async function readPassword(): Promise<string> {
  if (!process.stdin.isTTY) return (await text(process.stdin)).split(/\r?\n/)[0] ?? '';
  const unseen = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: process.stdin, output: unseen, terminal: true });
  terminal.on('SIGINT', () => process.exit(130));
  const ask = async (prompt: string): Promise<string> => {
    process.stderr.write(prompt);
    const answer = await terminal.question('');
    process.stderr.write('\n');
    return answer;
  };
  const [first, second] = [await ask('Password: '), await ask('Again: ')];
  terminal.close();
  if (first !== second) throw new InputError('The passwords differ');
  return first;
}

export async function addUser(
  name: string,
  { role, data, password }: { role: Role; data: string; password: boolean },
): Promise<void> {
  const accounts = new Accounts(data);
  try {
    accounts.checkNewName(name);
    // An account for single sign-on alone has a password that nobody knows.
    await accounts.add(name, role, password ? await readPassword() : randomBytes(32).toString('hex'));
    console.log(`Added ${name} as ${role} in ${data}`);
  } finally {
    await accounts.close();
  }
}
