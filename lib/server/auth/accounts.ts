import { createHash, randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { makeFolder } from '../../util/durable';
import { InputError, messageOf } from '../../util/errors';
import { openDatabase } from '../../journal/database';
import type { Db } from '../../journal/database';
import type { Account } from '../../wire/http';
import type { Role, User } from '../../wire/roles';
import { AccountCopies } from './account-copies';
import { applyDifference, migrations, rowsOf } from './accounts-file';
import type { AccountsSaver } from './accounts-saver';

/** Longer than any shift. A live connection is not cut when its session runs out. */
export const SESSION_MS = 7 * 24 * 3600_000;
const MIN_PASSWORD_LENGTH = 8;
const COST = { N: 2 ** 15, r: 8, p: 3 };

const digestOf = (token: string): string => createHash('sha256').update(token).digest('hex');

function derive(password: string, salt: string, cost: typeof COST): Promise<Buffer> {
  return new Promise((resolve, reject) =>
    scrypt(password.normalize('NFKC'), salt, 32, { ...cost, maxmem: 256 * 2 ** 20 }, (error, key) =>
      error ? reject(error) : resolve(key),
    ),
  );
}

export function makeDataFolder(folder: string): void {
  try {
    makeFolder(folder, 0o750);
  } catch (error) {
    throw new InputError(`Cannot use ${folder} as the data folder: ${messageOf(error)}`);
  }
}

/** Users and their sessions. Sessions are stored, so that a restart signs nobody out. */
export class Accounts {
  readonly copies: AccountCopies;
  private readonly db: Db;
  private readonly saver: AccountsSaver | undefined;
  private hashing: Promise<unknown> = Promise.resolve();

  /**
   * `open` accounts, the demo's, need no password and exist only while they are given here. A server must not wait on the
   * disk, so it gives `saverOf`, and works on a copy in memory. Without that, each change is synced as it is made.
   */
  constructor(
    folder: string,
    readonly open: readonly User[] = [],
    saverOf?: (memory: Db, path: string) => AccountsSaver,
  ) {
    makeDataFolder(folder);
    const path = join(folder, 'accounts.sqlite');
    const file = openDatabase(path, migrations);
    chmodSync(path, 0o600);
    this.db = saverOf ? openDatabase(':memory:', migrations).exec('PRAGMA temp_store = MEMORY') : file;
    if (saverOf) {
      applyDifference(this.db, { removed: [], added: [...file.transaction(() => rowsOf(file))()] });
      file.close();
      this.saver = saverOf(this.db, path);
    }
    this.copies = new AccountCopies(this.db);
  }

  /** Resolves to whether every change so far is on the disk. One that is not is still in force, and is stored when it can be. */
  async stored(): Promise<boolean> {
    return (await this.saver?.stored()) ?? true;
  }

  get empty(): boolean {
    return this.open.length === 0 && !this.db.prepare('SELECT 1 FROM users').get();
  }

  checkNewName(name: string): void {
    if (!/^[\p{L}\p{N}][\p{L}\p{N}._@-]{0,63}$/u.test(name)) {
      throw new InputError('A user name has up to 64 letters, digits and . _ @ -, and starts with a letter or digit');
    }
    if (this.row(name) || this.isOpen(name)) throw new InputError(`There is already a user ${name}`);
  }

  async add(name: string, role: Role, password: string): Promise<void> {
    this.checkNewName(name);
    // `signaldesk user add` may have taken the name a moment ago.
    const [stored] = await Promise.all([this.hashOf(password), this.stored()]);
    this.checkNewName(name);
    this.db.prepare('INSERT INTO users VALUES (?, ?, ?)').run(name, role, stored);
  }

  list(): Account[] {
    const stored = this.db.prepare<[], User>('SELECT name, role FROM users ORDER BY name').all();
    return [...this.open.map((user) => ({ ...user, open: true })), ...stored.map((user) => ({ ...user, open: false }))];
  }

  /** An account that can be changed, under its name as that was first written. */
  existing(name: string): User {
    if (this.isOpen(name)) throw new InputError(`${name} is one of the demo's own accounts, which cannot be changed`);
    const user = this.named(name);
    if (!user) throw new InputError(`There is no user ${name}`);
    return user;
  }

  /** Any change ends the account's sessions. */
  async change(name: string, { role, password }: { role?: Role; password?: string }): Promise<void> {
    const stored = password === undefined ? null : await this.hashOf(password);
    this.db
      .prepare('UPDATE users SET role = coalesce(?, role), password = coalesce(?, password) WHERE name = ?')
      .run(role ?? null, stored, name);
    this.endSessions(name);
  }

  remove(name: string): void {
    this.endSessions(name);
    this.db.prepare('DELETE FROM users WHERE name = ?').run(name);
  }

  named(name: string): User | undefined {
    const row = this.row(name);
    return row && { name: row.name, role: row.role };
  }

  /** The user whose name and password these are. */
  async verify(name: string, password: string): Promise<User | undefined> {
    return this.open.find((each) => each.name === name) ?? this.verified(name, password);
  }

  /** Returns the session's token. */
  beginSession(user: User, nowMs: number, prefix = ''): string {
    const open = this.open.includes(user);
    const token = prefix + randomBytes(32).toString('base64url');
    this.db.prepare('DELETE FROM sessions WHERE expires < ?').run(nowMs);
    this.db
      .prepare('INSERT INTO sessions VALUES (?, ?, ?, ?)')
      .run(digestOf(token), user.name, open ? 1 : 0, nowMs + SESSION_MS);
    return token;
  }

  userOf(token: string | undefined, nowMs: number): User | undefined {
    if (!token) return undefined;
    const session = this.db
      .prepare<[string, number], { name: string; open: number }>(
        'SELECT name, open FROM sessions WHERE digest = ? AND expires > ?',
      )
      .get(digestOf(token), nowMs);
    if (!session) return undefined;
    const user = session.open ? this.open.find(({ name }) => name === session.name) : this.row(session.name);
    return user && { name: user.name, role: user.role };
  }

  signOut(token: string): void {
    this.db.prepare('DELETE FROM sessions WHERE digest = ?').run(digestOf(token));
  }

  async close(): Promise<void> {
    if (this.saver) await this.saver.close();
    this.db.close();
  }

  private isOpen(name: string): boolean {
    return this.open.some((each) => each.name.toLowerCase() === name.toLowerCase());
  }

  private endSessions(name: string): void {
    this.db.prepare('DELETE FROM sessions WHERE name = ? AND open = 0').run(name);
  }

  /** Hashes run one at a time, since serial ports share their threads. */
  private derive(...args: Parameters<typeof derive>): Promise<Buffer> {
    const derived = this.hashing.then(() => derive(...args));
    this.hashing = derived.catch(() => undefined);
    return derived;
  }

  private async hashOf(password: string): Promise<string> {
    if (password.length < MIN_PASSWORD_LENGTH || password.length > 1024) {
      throw new InputError(`A password has from ${MIN_PASSWORD_LENGTH} to 1024 characters`);
    }
    const salt = randomBytes(16).toString('hex');
    return ['scrypt', COST.N, COST.r, COST.p, salt, (await this.derive(password, salt, COST)).toString('hex')].join(
      '$',
    );
  }

  private row(name: string): (User & { password: string }) | undefined {
    // SQLite would read the name only as far as a NUL.
    if (name.includes('\0')) return undefined;
    return this.db.prepare<[string], User & { password: string }>('SELECT * FROM users WHERE name = ?').get(name);
  }

  /** An unknown name takes as long as a known one. */
  private async verified(name: string, password: string): Promise<User | undefined> {
    // `signaldesk user add` may have added it a moment ago.
    await this.stored();
    const row = this.row(name);
    const [, N = COST.N, r = COST.r, p = COST.p, salt = '', hash = ''] = row?.password.split('$') ?? [];
    const key = await this.derive(password, salt, { N: Number(N), r: Number(r), p: Number(p) });
    // The account may have been changed or removed while the hash was being made.
    const now = this.row(name);
    return now && now.password === row?.password && timingSafeEqual(key, Buffer.from(hash, 'hex'))
      ? { name: now.name, role: now.role }
      : undefined;
  }
}
