import { InputError } from '../util/errors';
import type { Period } from '../wire/history';
import { sealOfSnapshot } from './chain';
import { openDatabase } from './database';
import { migrations, setFact } from './format';
import { memoryAt } from './memory-at';
import type { JournalReader } from './reader';
import { anchorAt } from './retention';
import { saveMemory } from './snapshot';

/** Writes a period as a journal of its own, with its seals, its sites, and the state in which it began. */
export function exportPeriod(reader: JournalReader, asked: Period, path: string): number {
  const extent = reader.extent();
  const period = { from: Math.max(asked.from, extent.from), to: asked.to };
  const [inForce, [first, last]] = [reader.seqAt(period.from), reader.bounds(period)];
  if (inForce === undefined || period.from > period.to)
    throw new InputError('The journal holds nothing of that period');
  const anchor = anchorAt(reader.db, Math.min(inForce, first > last ? inForce : first) - 1);
  // The entry after the period says whether the server was still running at its end.
  const beyond = reader.next(Math.max(last, inForce));
  const head = beyond?.seq ?? Math.max(last, inForce);
  const { memory, whole } = memoryAt(reader.db, anchor.seq);

  const db = openDatabase(path, migrations);
  try {
    db.prepare('ATTACH ? AS source').run(reader.db.name);
    db.transaction(() => {
      for (const table of ['entries', 'entry_objects', 'snapshots', 'setbacks'])
        db.prepare(`INSERT INTO ${table} SELECT * FROM source.${table} WHERE seq > ? AND seq <= ?`).run(
          anchor.seq,
          head,
        );
      db.prepare(
        "INSERT INTO sites SELECT * FROM source.sites WHERE revision = ? OR revision IN (SELECT event ->> 'revision' FROM main.entries WHERE type = 'started')",
      ).run(anchor.revision ?? '');
      db.exec("INSERT INTO facts SELECT * FROM source.facts WHERE name = 'use'");
      const saved = whole && saveMemory(memory);
      if (saved)
        db.prepare('INSERT INTO snapshots VALUES (?, ?, ?)').run(anchor.seq, saved, sealOfSnapshot(anchor.seq, saved));
      for (const [name, value] of Object.entries({ anchor, head, period })) setFact(db, name, value);
    })();
    db.exec('DETACH source');
    db.exec('PRAGMA journal_mode = DELETE');
    return head - anchor.seq;
  } finally {
    db.close();
  }
}
