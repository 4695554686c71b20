import { revisionOf } from '../site/check';
import { sealOf, sealOfSnapshot } from './chain';
import type { Db } from './database';
import { anchorOf, entryOf, factOf, userOf } from './format';
import type { Row } from './format';
import { anchorAt } from './retention';

export interface Verdict {
  entries: number;
  /** `SEQ:HEX` of the last good entry. Kept somewhere else, it shows later that the chain was not made again. */
  seal: string;
  /** Entries that were never stored, because the disk had failed. */
  gaps: string[];
  fault?: string;
}

function faultBeyondEntries(db: Db): string | undefined {
  for (const { seq, memory, seal } of db
    .prepare<[], { seq: number; memory: string; seal: Buffer | null }>('SELECT * FROM snapshots ORDER BY seq')
    .iterate()) {
    if (!seal || !sealOfSnapshot(seq, memory).equals(seal)) return `The snapshot at entry ${seq} has been altered`;
  }
  const sites = db.prepare<[], { revision: string; files: string }>('SELECT * FROM sites').all();
  const altered = sites.find(({ revision, files }) => revisionOf(files) !== revision);
  if (altered) return `Site revision ${altered.revision} has been altered`;
  const used = db
    .prepare<[], string>("SELECT DISTINCT event ->> 'revision' FROM entries WHERE type = 'started'")
    .pluck()
    .all();
  const removed = [anchorOf(db).revision, ...used].find(
    (each) => each && !sites.some(({ revision }) => revision === each),
  );
  return removed && `Site revision ${removed} has been removed`;
}

/** Checking every page of a larger file would hold up a restart. */
const CHECKED_BYTES = 50 * 2 ** 20;

/** What is wrong with the part that a restart believes: the latest snapshot, and the entries since. */
export function faultAtEnd(db: Db): string | undefined {
  const size = (name: string): number => db.pragma(name) as number;
  if (size('page_count') * size('page_size') < CHECKED_BYTES && db.pragma('quick_check(1)') !== 'ok')
    return 'its pages are damaged';
  const snapshot = db
    .prepare<[], { seq: number; memory: string; seal: Buffer | null }>(
      'SELECT * FROM snapshots ORDER BY seq DESC LIMIT 1',
    )
    .get();
  if (snapshot && !snapshot.seal?.equals(sealOfSnapshot(snapshot.seq, snapshot.memory)))
    return `the snapshot at entry ${snapshot.seq} has been altered`;
  const before = anchorAt(db, snapshot?.seq ?? 0);
  let last: { seq: number; seal: Buffer } = { seq: before.seq, seal: Buffer.from(before.seal, 'hex') };
  for (const row of db
    .prepare<[number], Row & { seal: Buffer | null }>('SELECT * FROM entries WHERE seq > ? ORDER BY seq')
    .iterate(last.seq)) {
    last = { seq: row.seq, seal: sealOf(last.seal, row) };
    if (!row.seal?.equals(last.seal)) return `entry ${row.seq} has been altered, or one before it removed`;
  }
  return last.seq === (factOf<number>(db, 'head') ?? 0)
    ? undefined
    : `the entries after ${last.seq} have been removed or added`;
}

/** `noted` is a seal from an earlier verdict, which the journal must still hold. */
export function verify(db: Db, noted?: string): Verdict {
  return db.transaction((): Verdict => {
    const anchor = anchorOf(db);
    let last: { seq: number; seal: Buffer } = { seq: anchor.seq, seal: Buffer.from(anchor.seal, 'hex') };
    const written = (): string => `${last.seq}:${last.seal.toString('hex')}`;
    const notedSeq = parseInt(noted ?? '');
    const gaps: string[] = [];
    let [entries, found] = [0, written() === noted];
    const verdict = (fault?: string): Verdict => ({ entries, seal: written(), gaps, fault });
    for (const row of db
      .prepare<[], Row & { user: Buffer | null; seal: unknown }>(
        'SELECT seq, at, type, event, CAST(user AS BLOB) AS user, seal FROM entries ORDER BY seq',
      )
      .iterate()) {
      const seal = sealOf(last.seal, row);
      const missing = row.seq > last.seq + 1 && `${last.seq + 1}${row.seq > last.seq + 2 ? ` to ${row.seq - 1}` : ''}`;
      const sound =
        row.seal instanceof Buffer && seal.equals(row.seal) && userOf(entryOf(row).event) === row.user?.toString();
      if (!sound) return verdict(missing ? `Entry ${missing} has been removed` : `Entry ${row.seq} has been altered`);
      if (missing) gaps.push(missing);
      last = { seq: row.seq, seal };
      found ||= row.seq === notedSeq && written() === noted;
      entries++;
    }
    if (last.seq !== (factOf<number>(db, 'head') ?? 0))
      return verdict(`The entries after ${last.seq} have been removed or added`);
    if (noted !== undefined && (notedSeq < anchor.seq || notedSeq > last.seq))
      return verdict(
        `That seal is of entry ${notedSeq}, and this journal holds only entries ${anchor.seq + 1} to ${last.seq}`,
      );
    if (noted !== undefined && !found)
      return verdict(
        `Entry ${notedSeq} does not have that seal. Unless that is mistyped, the journal up to there has been rewritten`,
      );
    return verdict(faultBeyondEntries(db));
  })();
}
