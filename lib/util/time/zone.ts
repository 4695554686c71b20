/** Times in a site's zone, with their offset, so that the hour which comes twice each autumn is never in doubt. */
const MINUTE_MS = 60_000;
const formats = new Map<string, Intl.DateTimeFormat>();
let latest = { key: '', offset: '' };

function offsetAt(at: number, timeZone: string): string {
  const key = `${timeZone} ${Math.floor(at / MINUTE_MS)}`;
  if (latest.key === key) return latest.offset;
  const format = formats.get(timeZone) ?? new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  formats.set(timeZone, format);
  latest = { key, offset: /[+-]\d\d:\d\d/.exec(format.format(at))?.[0] ?? '+00:00' };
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
  const asUtc = Date.parse(`${local}Z`);
  if (Number.isNaN(asUtc) || !new Date(asUtc).toISOString().startsWith(local)) return undefined;
  if (given) return Date.parse(local + given) || undefined;
  const fitting = [-1, 1]
    .map((days) => Date.parse(local + offsetAt(asUtc + days * 1440 * MINUTE_MS, timeZone)))
    .filter((at) => preciseTime(at, timeZone).startsWith(local.replace('T', ' ')));
  return fitting.at(earlier ? 0 : -1);
}
