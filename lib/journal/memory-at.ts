import { emptyMemory, remember } from '../railway/journal/memory';
import type { Memory } from '../railway/journal/memory';
import type { Db } from './database';
import { entriesBetween, entryOf } from './format';
import type { Row } from './format';
import { loadMemory } from './snapshot';

/**
 * The latest snapshot up to an entry, with the entries since, taken in by the code that runs live. `seq` is the last of
 * them, and `whole` is false where some were never stored.
 */
export function memoryAt(db: Db, upTo: number): { memory: Memory; seq: number; whole: boolean } {
  const snapshot = db
    .prepare<[number], { seq: number; memory: string }>(
      'SELECT * FROM snapshots WHERE seq <= ? ORDER BY seq DESC LIMIT 1',
    )
    .get(upTo);
  const memory = snapshot ? loadMemory(snapshot.memory) : emptyMemory();
  let [seq, whole] = [snapshot?.seq ?? 0, true];
  for (const entry of entriesBetween(db, seq, upTo)) {
    remember(memory, entry);
    whole &&= entry.seq === seq + 1;
    seq = entry.seq;
  }
  return { memory, seq, whole };
}

/** The cluster's servers as the journal last knew them, without the cost of restoring all the rest. */
export function serversIn(db: Db): Memory['servers'] {
  const snapshot = db
    .prepare<[], { seq: number; servers: string | null }>(
      "SELECT seq, memory -> '$.servers' AS servers FROM snapshots ORDER BY seq DESC LIMIT 1",
    )
    .get();
  const memory = loadMemory(`{"servers":${snapshot?.servers ?? '[]'}}`);
  const since = db.prepare<[number], Row>(
    "SELECT * FROM entries WHERE type IN ('server', 'started') AND seq > ? ORDER BY seq",
  );
  for (const row of since.all(snapshot?.seq ?? 0)) remember(memory, entryOf(row));
  return memory.servers;
}
