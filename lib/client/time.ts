const formats = new Map<string, Intl.DateTimeFormat>();
const dates = {
  none: {},
  day: { day: 'numeric', month: 'short' },
  year: { day: 'numeric', month: 'short', year: 'numeric' },
} as const;

function format(at: number, timeZone: string, form: keyof typeof dates): string {
  const key = `${timeZone} ${form}`;
  const made =
    formats.get(key) ??
    new Intl.DateTimeFormat('en-GB', {
      timeZone,
      ...dates[form],
      hour: '2-digit',
      minute: '2-digit',
      second: '2-digit',
      hourCycle: 'h23',
    });
  formats.set(key, made);
  return made.format(at);
}

/** Times are always shown in the site's zone, never the browser's. */
export const timeOfDay = (at: number, timeZone: string): string => format(at, timeZone, 'none');
export const dateAndTime = (at: number, timeZone: string): string => format(at, timeZone, 'day');
export const yearAndTime = (at: number, timeZone: string): string => format(at, timeZone, 'year');
