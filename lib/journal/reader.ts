import { dirname, join } from 'node:path';
import { shareLists } from '../site/compile/share';
import { CACHE_FILE, readCache } from '../site/read/cache';
import { buildId } from '../util/build-id';
import { InputError } from '../util/errors';
import type { Entry } from '../railway/journal/events';
import { checkSite } from '../site/check';
import type { Site } from '../model/site';
import type { Extent, Period } from '../wire/history';
import type { Db } from './database';
import { entryOf, factOf } from './format';
import type { Row } from './format';
import { revisionAt } from './retention';

const KEPT_SITES = 4;

/** Finds places in a journal, by number or by time, and what stood there. */
export class JournalReader {
  private readonly sites = new Map<string, Site | InputError>();

  constructor(readonly db: Db) {}

  /** An exported period holds a little more than it was asked for, and offers only that. */
  extent(): Extent {
    const [first, last] = [this.next(0), this.latest(Number.MAX_SAFE_INTEGER)];
    if (!first || !last) throw new InputError('The journal is empty');
    const times = this.runs().flatMap((run) => run.map(({ at }) => at));
    const { from, to } = factOf<Period>(this.db, 'period') ?? { from: Math.min(...times), to: Math.max(...times) };
    return { firstSeq: first.seq, lastSeq: last.seq, from, to };
  }

  /** The entry with this number, or the nearest before it. */
  latest(seq: number): Entry | undefined {
    const row = this.db
      .prepare<[number], Row>('SELECT * FROM entries WHERE seq <= ? ORDER BY seq DESC LIMIT 1')
      .get(seq);
    return row && entryOf(row);
  }

  next(seq: number): Entry | undefined {
    const row = this.db.prepare<[number], Row>('SELECT * FROM entries WHERE seq > ? ORDER BY seq LIMIT 1').get(seq);
    return row && entryOf(row);
  }

  /** The entries of some types in a period. Of more than `limit` of one type, the latest. */
  ofTypes(types: readonly string[], period: Period, limit: number): Entry[] {
    const [first, last] = this.bounds(period);
    const select = this.db.prepare<unknown[], Row>(
      'SELECT * FROM entries WHERE type = ? AND seq BETWEEN ? AND ? AND at BETWEEN ? AND ? ORDER BY seq DESC LIMIT ?',
    );
    return types
      .flatMap((type) => select.all(type, first, last, period.from, period.to, limit).map(entryOf))
      .sort((a, b) => a.seq - b.seq);
  }

  /** The entry in force at a time. Of a time that came twice, because the clock was set back, the second. */
  seqAt(at: number): number | undefined {
    const runs = this.runs();
    const run = runs.findLast(([first]) => first.at <= at);
    const within = runs.findLast(([first, last]) => first.at <= at && at <= last.at);
    // The last stretch goes on until now, however quiet it has been.
    const current = run?.[1].seq === this.latest(Number.MAX_SAFE_INTEGER)?.seq && at <= Date.now();
    return run && this.lastUntil(within && at > run[1].at && !current ? within : run, at);
  }

  /** The first and last numbers that an entry of this period can have. */
  bounds({ from, to }: Period): [number, number] {
    const runs = this.runs().filter(([first, last]) => first.at <= to && last.at >= from);
    const [first, last] = [runs[0], runs.at(-1)];
    return first && last ? [this.lastUntil(first, from - 1) + 1, this.lastUntil(last, to)] : [1, 0];
  }

  siteAt(seq: number): Site {
    return this.site(revisionAt(this.db, seq) ?? '');
  }

  site(revision: string): Site {
    const site = this.sites.get(revision) ?? this.readSite(revision);
    this.sites.delete(revision);
    this.sites.set(revision, site);
    for (const old of [...this.sites.keys()].slice(0, -KEPT_SITES)) this.sites.delete(old);
    if (site instanceof InputError) throw site;
    return site;
  }

  private readSite(revision: string): Site | InputError {
    const cache = join(dirname(this.db.name), CACHE_FILE);
    const cached = readCache(cache, buildId(), (header) => header.revision === revision);
    if (cached) return shareLists(cached.site);
    const stored = this.db
      .prepare<[string], string>('SELECT files FROM sites WHERE revision = ?')
      .pluck()
      .get(revision);
    if (stored === undefined) throw new InputError(`The journal holds no site revision "${revision}"`);
    const files = JSON.parse(stored) as Record<string, string>;
    const { site, problems } = checkSite((file) => Buffer.from(files[file] ?? ''), { recorded: true });
    return site
      ? { ...shareLists(site), revision }
      : new InputError(`Site revision ${revision} cannot be read: ${problems[0]?.message}`);
  }

  /** The stretches over which time only goes forward. */
  private runs(): [Entry, Entry][] {
    const starts = [0, ...this.db.prepare<[], number>('SELECT seq FROM setbacks ORDER BY seq').pluck().all()];
    return starts.flatMap((start, index): [Entry, Entry][] => {
      const [first, last] = [this.next(start - 1), this.latest((starts[index + 1] ?? Number.MAX_SAFE_INTEGER) - 1)];
      return first && last && first.seq <= last.seq ? [[first, last]] : [];
    });
  }

  private lastUntil([first, last]: [Entry, Entry], at: number): number {
    const timeOf = this.db
      .prepare<[number], number>('SELECT at FROM entries WHERE seq <= ? ORDER BY seq DESC LIMIT 1')
      .pluck();
    let [low, high] = [first.seq - 1, last.seq];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if ((timeOf.get(middle) ?? 0) <= at) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
