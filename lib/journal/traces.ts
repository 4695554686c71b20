import { InputError } from '../util/errors';
import { keyOf, remember } from '../railway/journal/memory';
import type { Period, Trace } from '../wire/history';
import { entriesBetween } from './format';
import { memoryAt } from './memory-at';
import type { JournalReader } from './reader';

const MAX_ENTRIES = 200_000;

/** How some bits, each named `LINK/NAME`, changed over a period. */
export function tracesOf(reader: JournalReader, bits: readonly string[], period: Period): Trace[] {
  const [first, last] = reader.bounds(period);
  if (last - first > MAX_ENTRIES)
    throw new InputError('Too much happened in that period to chart. Choose a shorter one');
  const start = reader.seqAt(period.from) ?? first - 1;
  const defs = new Map(
    reader
      .siteAt(Math.max(start, last, reader.extent().firstSeq))
      .links.flatMap((link) => link.bits.map((bit) => [keyOf(link.id, bit.name), bit])),
  );
  const { memory, whole: begunWhole } = memoryAt(reader.db, start);
  /** Once an entry is missing, no level can be relied on. */
  let [whole, seq] = [begunWhole, start];
  const traces = bits.map((bit): Trace => ({ bit, changes: [] }));
  let before = reader.latest(start)?.at ?? 0;
  const sample = (at: number, down = false): void => {
    for (const { bit, changes } of traces) {
      const def = defs.get(bit);
      const heard = whole && !down && def && memory.stations.get(keyOf(def.link, def.station))?.status === 'up';
      const level = heard ? (memory.bits.get(bit)?.level ?? null) : null;
      if (changes.at(-1)?.level !== level) changes.push({ at: Math.max(at, period.from), level });
    }
  };
  sample(period.from);
  for (const entry of entriesBetween(reader.db, start, Math.max(start, last) + 1)) {
    const { at, event } = entry;
    if (event.type === 'started') sample(before, true);
    if (event.type === 'stalled') sample(Math.max(before, at - event.forMs), true);
    if (event.type === 'clockStep' && event.byMs > 0) sample(Math.max(before, at - event.byMs), true);
    whole &&= entry.seq === ++seq;
    if (!whole) sample(before);
    if (at > period.to) break;
    remember(memory, entry);
    sample((before = at));
  }
  return traces;
}
