import type { Db } from './database';
import { anchorOf, setFact } from './format';
import type { Anchor } from './format';

/** What a journal that began after this entry would need to know of it. */
export function anchorAt(db: Db, seq: number): Anchor {
  const row = db
    .prepare<[number], { seq: number; seal: Buffer }>(
      'SELECT seq, seal FROM entries WHERE seq <= ? ORDER BY seq DESC LIMIT 1',
    )
    .get(seq);
  return row ? { seq: row.seq, seal: row.seal.toString('hex'), revision: revisionAt(db, seq) } : anchorOf(db);
}

export function revisionAt(db: Db, seq: number): string | undefined {
  const sql = "SELECT event ->> 'revision' FROM entries WHERE type = 'started' AND seq <= ? ORDER BY seq DESC LIMIT 1";
  return db.prepare<[number], string>(sql).pluck().get(seq) ?? anchorOf(db).revision;
}

/** Every object that has entries. The index is by object first, so this is how a range of entries is found in it. */
export function* indexedObjects(db: Db): Generator<string> {
  const after = db.prepare<[string], string | null>('SELECT min(object) FROM entry_objects WHERE object > ?').pluck();
  for (let object = after.get(''); object; object = after.get(object)) yield object;
}

/** Removes the entries up to the next snapshot, if all are older than `beforeMs`. Returns the last that went. */
export function pruneOnce(db: Db, beforeMs: number): number | undefined {
  const seq = db
    .prepare<[number], number | null>('SELECT min(seq) FROM snapshots WHERE seq > ?')
    .pluck()
    .get(anchorOf(db).seq);
  if (!seq || !db.prepare('SELECT 1 FROM entries WHERE seq > ?').get(seq)) return undefined;
  if (db.prepare('SELECT 1 FROM entries WHERE seq <= ? AND at >= ? ORDER BY seq DESC').get(seq, beforeMs))
    return undefined;
  db.transaction(() => {
    setFact(db, 'anchor', anchorAt(db, seq));
    const forget = db.prepare('DELETE FROM entry_objects WHERE object = ? AND seq <= ?');
    for (const object of indexedObjects(db)) forget.run(object, seq);
    for (const sql of ['entries WHERE seq <= ?', 'setbacks WHERE seq <= ?', 'snapshots WHERE seq < ?'])
      db.prepare(`DELETE FROM ${sql}`).run(seq);
  })();
  return seq;
}
