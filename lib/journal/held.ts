/**
 * Entries that a standby was sent directly, while the cluster's stream took nothing. They are kept apart from the journal, since
 * they count only if this server is the next to write it.
 */
import type { Db } from './database';
import { setFact } from './format';
import type { Position } from './replica';
import type { Write } from './store';

export interface HeldEntries {
  format: 1;
  /** As in `Position`. */
  writer: string;
  /** The writer's entries up to this one are safely in the stream. */
  streamedSeq: number;
  /** In order, with none missing. */
  entries: Write['entries'];
}

/** Each batch is a fact named `held/WRITER/FIRST/LAST`. */
const batchesIn = (db: Db): { name: string; writer?: string; first: number; last: number }[] =>
  db
    .prepare<[], string>("SELECT name FROM facts WHERE name GLOB 'held/*'")
    .pluck()
    .all()
    .map((name) => {
      const [, writer, first, last] = name.split('/');
      return { name, writer, first: Number(first), last: Number(last) };
    });

export function hold(db: Db, { writer, streamedSeq, entries }: HeldEntries, position: Position | undefined): void {
  // An earlier release noted no writer, so a takeover from its position could not tell that these follow on.
  if (!position?.writer) throw new Error('this server has yet to read the stream');
  const forget = db.prepare('DELETE FROM facts WHERE name = ?');
  // A batch from an earlier writer can arrive late, and must not clear away the present one's.
  for (const batch of batchesIn(db))
    if (batch.writer === writer ? batch.last <= streamedSeq : writer === position.writer) forget.run(batch.name);
  setFact(db, `held/${writer}/${entries[0]?.entry.seq}/${entries.at(-1)?.entry.seq}`, entries);
}

/** The held entries that follow on from a position, if they are from the server that last wrote to the stream. */
export function heldAfter(db: Db, position: Position): Write['entries'] {
  const read = db.prepare<[string], string>('SELECT value FROM facts WHERE name = ?').pluck();
  const found: Write['entries'] = [];
  const batches = batchesIn(db).filter(({ writer, last }) => writer === position.writer && last > position.seq);
  for (const { name } of batches.sort((a, b) => a.first - b.first))
    for (const each of JSON.parse(read.get(name) ?? '[]') as Write['entries'])
      if (each.entry.seq === position.seq + found.length + 1) found.push(each);
  return found;
}
