/** What a journal needs in order to follow a cluster's, and to hand its own on. */
import { dirname, join } from 'node:path';
import type { Entry } from '../railway/journal/events';
import { emptyMemory, remember } from '../railway/journal/memory';
import { recordedBlocks } from '../railway/views';
import type { RecordedBlock } from '../railway/views';
import { append } from '../util/collections';
import { writeDurably } from '../util/durable';
import type { Db } from './database';
import { anchorOf, entriesBetween, factOf, setFact } from './format';
import type { Anchor, Row } from './format';
import { indexedObjects } from './retention';
import type { Write } from './store';

/** How far the entries are known to be the cluster's: to `seq`, by the bundle `id`, which ends at `at` in the stream. */
export interface Position {
  history: string;
  id: string;
  at: number;
  seq: number;
  /** A random id for one server's time as the active one. An earlier release gives none. */
  writer?: string;
}

export interface ReplicaStatus {
  position?: Position;
  /** It has been written outside its cluster since then. */
  alone: boolean;
  head: number;
}

/** A stretch of the journal, as it passes between servers. */
export interface EntryRange {
  /** The last entry that it covers. */
  seq: number;
  entries: Write['entries'];
  /** The text of site revisions. */
  sites?: Record<string, string>;
  /** The memory after `seq`, from which a server can begin. */
  checkpoint?: { memory: string; revision: string; started?: Entry };
  /** After a server has run alone: the last entry that it has in common with the others. */
  cut?: number;
}

/** A file of entries, and the blocks that they applied and did not remove. */
export interface SetAsideFile {
  file: string;
  blocks: RecordedBlock[];
}

export interface Followed {
  /** Whether it did no more than add its entries to the end. */
  appended: boolean;
  setAside: SetAsideFile[];
}

const lastEntry = (db: Db): number | undefined =>
  db.prepare<[], number | null>('SELECT max(seq) FROM entries').pluck().get() ?? undefined;

const headOf = (db: Db): number =>
  Math.max(
    lastEntry(db) ?? anchorOf(db).seq,
    db.prepare<[], number | null>('SELECT max(seq) FROM snapshots').pluck().get() ?? 0,
  );

export const standingOf = (db: Db): ReplicaStatus => ({
  position: factOf<Position>(db, 'position'),
  alone: factOf<boolean>(db, 'alone') === true,
  head: headOf(db),
});

/** The stream can be ahead of the disk, and a position must claim nothing that is not here. */
export function mark(db: Db, position: Position): void {
  if (headOf(db) < position.seq) return;
  db.transaction(() => {
    setFact(db, 'position', position);
    if (factOf(db, 'alone')) setFact(db, 'alone', false);
  })();
}

/** The entries after `seq`, with the sites that they name. */
export function tailOf(db: Db, seq: number): Pick<EntryRange, 'entries' | 'sites'> {
  const entries = [...entriesBetween(db, seq, Number.MAX_SAFE_INTEGER)];
  const objects = new Map<number, string[]>();
  const concerning = db.prepare<[string, number], number>('SELECT seq FROM entry_objects WHERE object = ? AND seq > ?');
  for (const object of entries.length > 0 ? indexedObjects(db) : [])
    for (const each of concerning.pluck().all(object, seq)) append(objects, each, object);
  const filesOf = db.prepare<[string], string>('SELECT files FROM sites WHERE revision = ?').pluck();
  const sites: Record<string, string> = {};
  for (const { event } of entries)
    if (event.type === 'started') sites[event.revision] = filesOf.get(event.revision) ?? '';
  return { entries: entries.map((entry) => ({ entry, objects: objects.get(entry.seq) ?? [] })), sites };
}

/** Removes what follows `seq`. Returns where those entries are kept, if there were any. */
function setAside(db: Db, seq: number): SetAsideFile[] {
  if (headOf(db) <= seq) return [];
  const file = join(dirname(db.name), `set-aside-${seq + 1}-${Date.now()}.jsonl`);
  const memory = emptyMemory();
  let lines: string[] = [];
  const flush = (): void => writeDurably(file, lines.join(''), 'a');
  for (const entry of entriesBetween(db, seq, Number.MAX_SAFE_INTEGER)) {
    if (lines.length === 10_000) lines = (flush(), []);
    remember(memory, entry);
    lines.push(`${JSON.stringify({ format: 1, ...entry })}\n`);
  }
  if (lines.length > 0) flush();
  const forget = db.prepare('DELETE FROM entry_objects WHERE object = ? AND seq > ?');
  for (const object of indexedObjects(db)) forget.run(object, seq);
  for (const table of ['entries', 'setbacks', 'snapshots']) db.prepare(`DELETE FROM ${table} WHERE seq > ?`).run(seq);
  if (seq < anchorOf(db).seq) setFact(db, 'anchor', { seq: 0, seal: '' } satisfies Anchor);
  return lines.length > 0 ? [{ file, blocks: recordedBlocks(memory) }] : [];
}

/** Makes the journal agree with a stretch. After a `leap`, what came just before that stretch has not been read. */
export function follow(db: Db, stretch: EntryRange, leap: boolean, write: (write: Write) => void): Followed {
  const { seq, entries, sites = {}, checkpoint, cut } = stretch;
  const { position, head } = standingOf(db);
  const before = (entries[0]?.entry.seq ?? seq + 1) - 1;
  const files = cut === undefined ? [] : setAside(db, cut);
  if (leap && (position?.seq ?? 0) < before) files.push(...setAside(db, position?.seq ?? 0));

  const rowAt = db.prepare<[number], Row>('SELECT * FROM entries WHERE seq = ?');
  const pruned = anchorOf(db).seq;
  const firstNew = entries.findIndex(({ entry }) => {
    const row = rowAt.get(entry.seq);
    return entry.seq > pruned && (row?.at !== entry.at || row.event !== JSON.stringify(entry.event));
  });
  const fresh = firstNew < 0 ? [] : entries.slice(firstNew);
  if (fresh[0]) files.push(...setAside(db, fresh[0].entry.seq - 1));

  const reached = headOf(db);
  if (reached < before && checkpoint) {
    const { started, revision } = checkpoint;
    // Replay finds the site in force by the latest start.
    if (lastEntry(db) === undefined) setFact(db, 'anchor', { seq: before, seal: '', revision } satisfies Anchor);
    else if (started && started.seq > reached && started.seq <= before) fresh.unshift({ entry: started, objects: [] });
  }
  for (const site of Object.entries(sites)) db.prepare('INSERT OR IGNORE INTO sites VALUES (?, ?)').run(...site);
  write({ entries: fresh, snapshot: checkpoint && { seq, memory: checkpoint.memory } });
  return { appended: !leap && head === before && reached === before, setAside: files };
}
