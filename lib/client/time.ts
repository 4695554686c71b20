const formats = new Map<string, Intl.DateTimeFormat>();

function format(at: number, timeZone: string, withDate: boolean): string {
  const key = `${timeZone} ${withDate}`;
  const date = withDate ? ({ day: 'numeric', month: 'short' } as const) : {};
  const made =
    formats.get(key) ??
    new Intl.DateTimeFormat('en-GB', {
      timeZone,
      ...date,
      hour: '2-digit',
      minute: '2-digit',
      second: '2-digit',
      hourCycle: 'h23',
    });
  formats.set(key, made);
  return made.format(at);
}

/** Times are always shown in the site's zone, never the browser's. */
export const timeOfDay = (at: number, timeZone: string): string => format(at, timeZone, false);
export const dateAndTime = (at: number, timeZone: string): string => format(at, timeZone, true);
