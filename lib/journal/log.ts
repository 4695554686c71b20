import { eventSpec, eventSpecs } from '../railway/journal/describe-event';
import type { LogPage, LogQuery } from '../wire/history';
import { entryOf } from './format';
import type { Row } from './format';
import type { JournalReader } from './reader';
import { wordingFor } from './wording';

/** One query looks at no more entries than this, so that a long search holds up nobody else's. */
const BUDGET = 10_000;
const CHUNK = 500;

/** The next entries that could match, by whichever index narrows them most. */
function candidates(
  { db }: JournalReader,
  { object, user, kind, after }: LogQuery,
  first: number,
  last: number,
): Row[] {
  const sign = after === undefined ? -1 : 1;
  const select = (source: string, ...values: string[]): Row[] =>
    db
      .prepare<unknown[], Row>(
        `SELECT seq, at, type, event FROM ${source} seq BETWEEN ? AND ? ORDER BY seq ${sign < 0 ? 'DESC' : ''} LIMIT ${CHUNK}`,
      )
      .all(...values, first, last);
  if (user) return select('entries WHERE user = ? AND', user);
  if (object) return select('entry_objects JOIN entries USING (seq) WHERE object = ? AND', object);
  if (!kind) return select('entries WHERE');
  const rows = [...eventSpecs()].flatMap(([type, spec]) =>
    spec.kind === kind ? select('entries WHERE type = ? AND', type) : [],
  );
  return rows.sort((a, b) => sign * (a.seq - b.seq)).slice(0, CHUNK);
}

export function logPage(reader: JournalReader, query: LogQuery): LogPage {
  const { from = 0, to = Number.MAX_SAFE_INTEGER, object, kind, user, before = Infinity, after, limit } = query;
  const text = query.text?.toLowerCase();
  const word = wordingFor(reader);
  const concerns = reader.db.prepare('SELECT 1 FROM entry_objects WHERE object = ? AND seq = ?');
  const bounds = reader.bounds({ from, to });
  let [first, last] = [Math.max(bounds[0], (after ?? 0) + 1), Math.min(bounds[1], before - 1)];
  const page: LogPage = { rows: [] };
  for (let left = BUDGET; left > 0; left -= CHUNK) {
    const rows = candidates(reader, query, first, last);
    for (const each of rows) {
      page.next = each.seq;
      const entry = entryOf(each);
      const fits =
        from <= each.at &&
        each.at <= to &&
        (!kind || eventSpec(entry.event).kind === kind) &&
        (!object || !user || concerns.get(object, each.seq));
      const row = fits ? word(entry) : undefined;
      if (
        row &&
        !(row.beat && query.heartbeats === 'hide') &&
        (!text || `${row.text} ${row.from ?? ''}`.toLowerCase().includes(text)) &&
        page.rows.push(row) >= limit
      )
        return page;
    }
    if (rows.length < CHUNK || page.next === undefined) return { rows: page.rows };
    if (after === undefined) last = page.next - 1;
    else first = page.next + 1;
  }
  return page;
}
