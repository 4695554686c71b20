import { preciseTime } from '../util/time/zone';
import type { LogFilter, LogPage, LogQuery } from '../wire/history';

/** A spreadsheet would run a cell that starts like a formula, and an apostrophe makes it text. */
const cell = (text = ''): string =>
  `"${(/^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(text) ? `'${text}` : text).replaceAll('"', '""')}"`;

/** The log up to `lastSeq`, oldest first, a page at a time. */
export async function* logCsv(
  pageOf: (query: LogQuery) => LogPage | Promise<LogPage>,
  filter: LogFilter,
  lastSeq: number,
  timeZone: string,
): AsyncGenerator<string> {
  yield '\uFEFFseq,time,kind,user,from,objects,text\r\n';
  for (let after: number | undefined = 0; after !== undefined;) {
    const { rows, next }: LogPage = await pageOf({ ...filter, after, before: lastSeq + 1, limit: 2000 });
    yield rows
      .map(
        ({ seq, at, kind, user, from, objects, text }) =>
          `${seq},${preciseTime(at, timeZone)},${kind},${[user, from, objects.join(' '), text].map(cell).join()}\r\n`,
      )
      .join('');
    after = next;
  }
}
