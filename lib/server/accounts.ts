import { createHash, randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { chmodSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, messageOf } from '../errors';
import { openDatabase } from '../journal/database';
import type { Db } from '../journal/database';
import type { Role, User } from '../wire/roles';

const migrations = [
  `CREATE TABLE users (name TEXT PRIMARY KEY COLLATE NOCASE, role TEXT NOT NULL, password TEXT NOT NULL);
   CREATE TABLE sessions (digest TEXT PRIMARY KEY, name TEXT NOT NULL, open INTEGER NOT NULL, expires INTEGER NOT NULL);`,
];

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
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw new InputError(`Cannot use ${folder} as the data folder: ${messageOf(error)}`);
  }
}

/** Users and their sessions. Sessions are stored, so that a restart signs nobody out. */
export class Accounts {
  private readonly db: Db;
  /** Sessions that could not be stored: a full disk must not keep a signaller out. */
  private readonly unstored = new Map<string, User>();
  private hashing: Promise<unknown> = Promise.resolve();

  /** `open` accounts, the demo's, need no password and exist only while they are given here. */
  constructor(
    folder: string,
    readonly open: readonly User[] = [],
  ) {
    makeDataFolder(folder);
    const path = join(folder, 'accounts.sqlite');
    this.db = openDatabase(path, migrations);
    chmodSync(path, 0o600);
    // Losing a session in a power cut costs a sign-in, whereas waiting on the disk would delay the field.
    this.db.pragma('synchronous = NORMAL');
  }

  get empty(): boolean {
    return this.open.length === 0 && !this.db.prepare('SELECT 1 FROM users').get();
  }

  checkNewName(name: string): void {
    if (!/^[\p{L}\p{N}][\p{L}\p{N}._@-]{0,63}$/u.test(name)) {
      throw new InputError('A user name has up to 64 letters, digits and . _ @ -, and starts with a letter or digit');
    }
    if (this.row(name)) throw new InputError(`There is already a user ${name}`);
  }

  async add(name: string, role: Role, password: string): Promise<void> {
    this.checkNewName(name);
    if (password.length < MIN_PASSWORD_LENGTH || password.length > 1024) {
      throw new InputError(`A password has from ${MIN_PASSWORD_LENGTH} to 1024 characters`);
    }
    const salt = randomBytes(16).toString('hex');
    const stored = ['scrypt', COST.N, COST.r, COST.p, salt, (await derive(password, salt, COST)).toString('hex')].join(
      '$',
    );
    this.db.prepare('INSERT INTO users VALUES (?, ?, ?)').run(name, role, stored);
  }

  async signIn(
    name: string,
    password: string,
    nowMs: number,
    prefix = '',
  ): Promise<{ user: User; token: string } | undefined> {
    const open = this.open.find((each) => each.name === name);
    const user = open ?? (await this.verified(name, password));
    if (!user) return undefined;
    const token = prefix + randomBytes(32).toString('base64url');
    try {
      this.db.prepare('DELETE FROM sessions WHERE expires < ?').run(nowMs);
      this.db
        .prepare('INSERT INTO sessions VALUES (?, ?, ?, ?)')
        .run(digestOf(token), user.name, open ? 1 : 0, nowMs + SESSION_MS);
    } catch {
      this.unstored.set(token, user);
    }
    return { user, token };
  }

  userOf(token: string | undefined, nowMs: number): User | undefined {
    if (!token) return undefined;
    const session = this.db
      .prepare<[string, number], { name: string; open: number }>(
        'SELECT name, open FROM sessions WHERE digest = ? AND expires > ?',
      )
      .get(digestOf(token), nowMs);
    if (!session) return this.unstored.get(token);
    const user = session.open ? this.open.find(({ name }) => name === session.name) : this.row(session.name);
    return user && { name: user.name, role: user.role };
  }

  signOut(token: string): void {
    if (!this.unstored.delete(token)) this.db.prepare('DELETE FROM sessions WHERE digest = ?').run(digestOf(token));
  }

  close(): void {
    this.db.close();
  }

  private row(name: string): (User & { password: string }) | undefined {
    return this.db.prepare<[string], User & { password: string }>('SELECT * FROM users WHERE name = ?').get(name);
  }

  /** An unknown name takes as long as a known one. Hashes run one at a time, since serial ports share their threads. */
  private async verified(name: string, password: string): Promise<User | undefined> {
    const row = this.row(name);
    const [, N = COST.N, r = COST.r, p = COST.p, salt = '', hash = ''] = row?.password.split('$') ?? [];
    const derived = this.hashing.then(() => derive(password, salt, { N: Number(N), r: Number(r), p: Number(p) }));
    this.hashing = derived.catch(() => undefined);
    const key = await derived;
    return row && timingSafeEqual(key, Buffer.from(hash, 'hex')) ? { name: row.name, role: row.role } : undefined;
  }
}
