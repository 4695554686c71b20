/** The accounts, as they pass between the servers of a cluster. */
import type { Db } from '../../journal/database';

export interface AccountsCopy {
  users: { name: string; role: string; password: string }[];
  sessions: { digest: string; name: string; open: number; expires: number }[];
}

export class AccountCopies {
  constructor(private readonly db: Db) {}

  /** It differs after any change, by this process or by `signaldesk user add`. */
  version(): string {
    const own = this.db.prepare<[], number>('SELECT total_changes()').pluck().get();
    return `${own} ${String(this.db.pragma('data_version'))}`;
  }

  make(): AccountsCopy {
    const all = <Row>(table: string): Row[] => this.db.prepare<[], Row>(`SELECT * FROM ${table}`).all();
    return { users: all('users'), sessions: all('sessions') };
  }

  /** Notes which accounts the cluster has. Any other was added here, and is not removed for being absent from a copy. */
  noteShared({ users }: AccountsCopy): void {
    const { db } = this;
    const names = JSON.stringify(users.map(({ name }) => name));
    db.prepare('INSERT OR IGNORE INTO shared SELECT value FROM json_each(?)').run(names);
    db.prepare('DELETE FROM shared WHERE name NOT IN (SELECT value FROM json_each(?))').run(names);
  }

  /** A viewer server has `ownSessions`. Returns the accounts that were changed or removed, whose sessions have ended. */
  take(copy: AccountsCopy, ownSessions: boolean): string[] {
    const { db } = this;
    return db.transaction(() => {
      const given = new Map(copy.users.map((user) => [user.name.toLowerCase(), JSON.stringify(user)]));
      const shared = db.prepare<[string], number>('SELECT 1 FROM shared WHERE name = ?');
      const ended = this.make().users.flatMap((user) => {
        const now = given.get(user.name.toLowerCase());
        return (now ? now !== JSON.stringify(user) : shared.get(user.name)) ? user.name : [];
      });
      for (const table of ['users', 'sessions'])
        for (const name of ended) db.prepare(`DELETE FROM ${table} WHERE name = ?`).run(name);
      const addUser = db.prepare('INSERT OR IGNORE INTO users VALUES (@name, @role, @password)');
      for (const user of copy.users) addUser.run(user);
      this.noteShared(copy);
      if (ownSessions) return ended;
      db.exec('DELETE FROM sessions');
      const addSession = db.prepare('INSERT INTO sessions VALUES (@digest, @name, @open, @expires)');
      for (const session of copy.sessions) addSession.run(session);
      return ended;
    })();
  }
}
