import { debriefTypes } from '../railway/training/debrief';
import type { Entry } from '../railway/journal/events';
import type { Db } from './database';
import { entryOf } from './format';
import type { Row } from './format';

/** What a debrief needs of the latest exercises, oldest first. A negative limit is none. */
export function exercisesIn(db: Db, limit: number): Entry[][] {
  const starts = db
    .prepare<[number], number>(
      "SELECT seq FROM entries WHERE type = 'exercise' AND event ->> 'stage' = 'started' ORDER BY seq DESC LIMIT ?",
    )
    .pluck()
    .all(limit)
    .reverse();
  const between = db.prepare<[number, number, string], Row>(
    'SELECT * FROM entries WHERE seq >= ? AND seq < ? AND type IN (SELECT value FROM json_each(?)) ORDER BY seq',
  );
  return starts.map((seq, at) =>
    between.all(seq, starts[at + 1] ?? Number.MAX_SAFE_INTEGER, JSON.stringify(debriefTypes)).map(entryOf),
  );
}
