/** Times in a site's zone, with their offset, so that the hour which comes twice each autumn is never in doubt. */
import { Temporal } from 'temporal-polyfill';

const MINUTE_MS = 60_000;
/** A log's rows come many to the minute, and looking up a zone is slow. */
let latest = { key: '', offset: '' };

function offsetAt(at: number, timeZone: string): string {
  const key = `${timeZone} ${Math.floor(at / MINUTE_MS)}`;
  if (latest.key !== key) {
    const { offset } = Temporal.Instant.fromEpochMilliseconds(Math.floor(at)).toZonedDateTimeISO(timeZone);
    latest = { key, offset: offset.slice(0, 6) };
  }
  return latest.offset;
}

/** Like `2026-04-05 02:30:00.000+11:00`. */
export function preciseTime(at: number, timeZone: string): string {
  const offset = offsetAt(at, timeZone);
  const local = new Date(at - Date.parse(`1970-01-01T00:00${offset}`));
  return `${local.toISOString().slice(0, 23).replace('T', ' ')}${offset}`;
}

export const TIME_RULE = 'a time is written like 2026-12-20 14:05 or 2026-12-20 14:05:30.250+11:00';

/** Undefined for a time that is malformed, or that the zone skips. One that comes twice is the `earlier` or the later. */
export function parseTime(text: string, timeZone: string, earlier = true): number | undefined {
  const [, date, minutes = '00:00', seconds = ':00', fraction = '.', given] =
    /^(\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d)(?:(:\d\d)(\.\d{1,3})?)?)? ?(Z|[+-]\d\d:\d\d)?$/.exec(text.trim()) ?? [];
  const local = `${date}T${minutes}${seconds}${fraction.padEnd(4, '0')}`;
  try {
    const plain = Temporal.PlainDateTime.from(local);
    const zoned = plain.toZonedDateTime(given === 'Z' ? 'UTC' : (given ?? timeZone), {
      disambiguation: earlier ? 'earlier' : 'later',
    });
    // Temporal moves a skipped time, and a 60th second, to one that exists.
    return zoned.toPlainDateTime().toString({ fractionalSecondDigits: 3 }) === local
      ? zoned.epochMilliseconds
      : undefined;
  } catch {
    return undefined;
  }
}
