import type { JournalReader } from '../../journal/reader';
import { groupBy } from '../../util/collections';
import type { Period } from '../../wire/history';
import type { AlarmFigures } from './wire';

/** ISA-18.2 counts alarms by the ten minutes. A flood starts at more than 10, and ends at fewer than 5. */
const SLOT_MS = 600_000;
const [FLOOD, EBB] = [10, 5];
const MAX_ALARMS = 200_000;

export function alarmFigures(reader: JournalReader, { from, to }: Period): AlarmFigures {
  const entries = reader
    .ofTypes(['alarm', 'alarmRepeated'], { from, to }, MAX_ALARMS)
    .flatMap(({ at, event }) => (event.type === 'alarm' || event.type === 'alarmRepeated' ? { at, ...event } : []));
  const slots = groupBy(
    entries.filter((each) => each.type === 'alarm' && !each.suppressed && !each.shelved),
    ({ at }) => Math.floor(at / SLOT_MS),
  );
  const [first, last] = [Math.floor(from / SLOT_MS), Math.floor(to / SLOT_MS)];
  const rate = Array.from({ length: last - first + 1 }, (_, index) => ({
    at: (first + index) * SLOT_MS,
    count: slots.get(first + index)?.length ?? 0,
  }));
  const floods: AlarmFigures['floods'] = [];
  for (const { at, count } of rate) {
    const flood = floods.at(-1);
    if (flood?.to === at && count >= EBB) Object.assign(flood, { to: at + SLOT_MS, count: flood.count + count });
    else if (count > FLOOD) floods.push({ from: at, to: at + SLOT_MS, count });
  }
  const worst = [...groupBy(entries, ({ key }) => key)].flatMap(([key, own]) =>
    own.slice(-1).map(({ object, message }) => ({ key, object, message, count: own.length })),
  );
  return {
    rate,
    floods: floods.map((flood) => ({ ...flood, to: Math.min(flood.to, to) })),
    worst: worst.sort((a, b) => b.count - a.count).slice(0, 10),
  };
}

declare module '../../journal/queries' {
  interface Queries {
    alarmFigures(period: Period): AlarmFigures;
  }
}
