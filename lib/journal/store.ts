import type { Entry } from '../railway/journal/events';
import type { Memory } from '../railway/journal/memory';
import { InputError } from '../util/errors';
import { sealOf, sealOfSnapshot } from './chain';
import { damaged, openDatabase } from './database';
import type { Db } from './database';
import { exercisesIn } from './exercises';
import { anchorOf, entryOf, factOf, migrations, setFact, userOf } from './format';
import type { Row } from './format';
import { heldAfter, hold } from './held';
import type { HeldEntries } from './held';
import { memoryAt, serversIn } from './memory-at';
import { savedFrom } from './memory-copy';
import type { MemoryCopy } from './memory-copy';
import { follow, mark, standingOf, tailOf } from './replica';
import type { Followed, Position, ReplicaStatus, EntryRange } from './replica';
import { pruneOnce } from './retention';
import { saveMemory } from './snapshot';
import { blobOf } from './sqlite';
import { faultAtEnd } from './verify';

export interface Write {
  /** Each with the objects that it concerns. */
  entries: { entry: Entry; objects: readonly string[] }[];
  /** The memory as it stood after the entry `seq`. With none given, it is worked out from the file. */
  snapshot?: { seq: number; memory?: string | MemoryCopy };
}

const statementsOf = (db: Db) => ({
  addEntry: db.prepare('INSERT INTO entries VALUES (?, ?, ?, ?, CAST(? AS TEXT), ?)'),
  addObjects: db.prepare('INSERT OR IGNORE INTO entry_objects SELECT value, ? FROM json_each(?)'),
  sameEntry: db.prepare('SELECT 1 FROM entries WHERE seq = ? AND at = ? AND event = ?'),
  latest: db.prepare<[], { seq: number; at: number; seal: Buffer }>(
    'SELECT seq, at, seal FROM entries ORDER BY seq DESC LIMIT 1',
  ),
});

/** The journal's file. Every call blocks, so a running server makes them from a worker thread. */
export class JournalStore {
  private readonly db: Db;
  private statements: ReturnType<typeof statementsOf> | undefined;

  constructor(private readonly path: string) {
    this.db = openDatabase(path, migrations);
  }

  /** Records the site in force. A simulation's keys and blocks must never reach a railway, nor the other way round. */
  begin(site: { revision: string; files: Record<string, string> }, use: 'demo' | 'serve'): void {
    if (factOf(this.db, 'period'))
      throw new InputError(`${this.path} is an exported period. Open it with "signaldesk replay".`);
    this.db.prepare("INSERT OR IGNORE INTO facts VALUES ('use', ?)").run(use);
    const first = this.db.prepare("SELECT value FROM facts WHERE name = 'use'").pluck().get();
    if (first !== use) {
      throw new InputError(
        `${this.path} was written by "signaldesk ${String(first)}". Give "signaldesk ${use}" a data folder of its own.`,
      );
    }
    this.db.prepare('INSERT OR IGNORE INTO sites VALUES (?, ?)').run(site.revision, JSON.stringify(site.files));
  }

  /** Throws if a restart would be given something other than what was stored. */
  check(): void {
    const fault = faultAtEnd(this.db);
    if (fault) throw damaged(this.path, fault);
  }

  restore(): { memory: Memory; seq: number } {
    return memoryAt(this.db, Number.MAX_SAFE_INTEGER);
  }

  servers(): Memory['servers'] {
    return serversIn(this.db);
  }

  write({ entries, snapshot }: Write): void {
    const { db } = this;
    const { addEntry, addObjects, sameEntry, latest } = (this.statements ??= statementsOf(db));
    db.transaction(() => {
      let last = latest.get() ?? { seq: anchorOf(db).seq, at: 0, seal: Buffer.from(anchorOf(db).seal, 'hex') };
      for (const {
        entry: { seq, at, event },
        objects,
      } of entries) {
        const row = { seq, at, type: event.type, event: JSON.stringify(event), user: userOf(event) };
        // A write is made again if its thread died before answering, which may have been after the commit.
        if (seq <= last.seq && sameEntry.get(seq, at, row.event)) continue;
        if (at < last.at) db.prepare('INSERT INTO setbacks VALUES (?)').run(seq);
        last = { seq, at, seal: sealOf(last.seal, row) };
        addEntry.run(seq, at, row.type, row.event, blobOf(row.user), last.seal);
        if (objects.length > 0) addObjects.run(seq, JSON.stringify(objects));
      }
      setFact(db, 'head', last.seq);
      if (!snapshot) return;
      const { seq, memory: given = saveMemory(memoryAt(db, seq).memory) } = snapshot;
      const memory = typeof given === 'string' ? given : savedFrom(given);
      db.prepare('INSERT OR REPLACE INTO snapshots VALUES (?, ?, ?)').run(seq, memory, sealOfSnapshot(seq, memory));
    })();
  }

  /** As `restore`, in the form that passes between threads and servers. */
  saved(): { memory: string; seq: number } {
    const { memory, seq } = this.restore();
    return { memory: saveMemory(memory), seq };
  }

  standing(): ReplicaStatus {
    return standingOf(this.db);
  }

  lastAt(): number | undefined {
    return this.db.prepare<[], number>('SELECT at FROM entries ORDER BY seq DESC LIMIT 1').pluck().get();
  }

  goAlone(): void {
    setFact(this.db, 'alone', true);
  }

  mark(position: Position): void {
    mark(this.db, position);
  }

  tail(afterSeq: number): Pick<EntryRange, 'entries' | 'sites'> {
    return tailOf(this.db, afterSeq);
  }

  /** Takes in stretches of a cluster's journal, all or none. */
  follow(stretches: readonly { stretch: EntryRange; position: Position; leap: boolean }[]): Followed[] {
    return this.db.transaction(() =>
      stretches.map(({ stretch, position, leap }) => {
        const followed = follow(this.db, stretch, leap, (write) => this.write(write));
        this.mark(position);
        return followed;
      }),
    )();
  }

  hold(held: HeldEntries): void {
    this.db.transaction(() => hold(this.db, held, factOf<Position>(this.db, 'position')))();
  }

  /** For a server that is to write the journal next: adds the entries that it holds beyond the stream's end. */
  adoptHeld(): Followed | undefined {
    const position = factOf<Position>(this.db, 'position');
    const entries = position ? heldAfter(this.db, position) : [];
    const seq = entries.at(-1)?.entry.seq;
    if (seq === undefined) return undefined;
    return this.db.transaction(() => follow(this.db, { seq, entries }, false, (write) => this.write(write)))();
  }

  prune(beforeMs: number): number | undefined {
    return pruneOnce(this.db, beforeMs);
  }

  /** An object's latest entries, newest first. */
  recent(object: string, limit: number): Entry[] {
    const sql =
      'SELECT seq, at, event FROM entry_objects JOIN entries USING (seq) WHERE object = ? ORDER BY seq DESC LIMIT ?';
    return this.db.prepare<[string, number], Row>(sql).all(object, limit).map(entryOf);
  }

  exercises(limit: number): Entry[][] {
    return exercisesIn(this.db, limit);
  }

  close(): void {
    this.db.close();
  }
}
