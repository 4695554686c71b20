import { layoutOf } from '../model/site';
import type { Layout } from '../model/site';
import type { Frame } from '../railway/api/frame';
import { features } from '../railway/catalogue';
import { emptyMemory } from '../railway/journal/memory';
import { Railway } from '../railway/railway';
import type { Extent, FrameQuery, LogPage, LogQuery, Mark, Period, Trace } from '../wire/history';
import type { Db } from './database';
import { logPage } from './log';
import { exportPeriod } from './period';
import { JournalReader } from './reader';
import { Replay } from './replay';
import { tracesOf } from './traces';

/** All that can be asked of a journal. Each call blocks, so a server makes them on a thread of their own. */
export interface Queries {
  /** Reads a site ahead of the first question about it. */
  warm(revision: string): void;
  extent(): Extent;
  /** By default, that of the last entry. */
  layout(revision?: string): Layout;
  log(query: LogQuery): LogPage;
  frame(query: FrameQuery): Frame;
  marks(period: Period): Mark[];
  traces(bits: string[], period: Period): Trace[];
  exportPeriod(period: Period, path: string): number;
}

declare module '../railway/feature' {
  interface Feature {
    /** What else can be asked of a journal. */
    queries?(reader: JournalReader): Partial<Queries>;
  }
}

export function queriesOf(db: Db): Queries {
  const reader = new JournalReader(db);
  const replay = new Replay(reader);
  // Old entries may be removed meanwhile, so each answer is from one state of the file.
  const whole =
    <A extends unknown[], R>(query: (...args: A) => R) =>
    (...args: A): R =>
      db.transaction(() => query(...args))();
  const added = features().flatMap(
    (feature) => Object.entries(feature.queries?.(reader) ?? {}) as [string, () => unknown][],
  );
  return {
    ...(Object.fromEntries(added.map(([name, query]) => [name, whole(query)])) as unknown as Queries),
    warm: (revision) => void new Railway(reader.site(revision), emptyMemory()),
    extent: whole(() => reader.extent()),
    layout: (revision) => layoutOf(revision ? reader.site(revision) : reader.siteAt(Number.MAX_SAFE_INTEGER)),
    log: whole((query) => logPage(reader, query)),
    frame: whole((query) => replay.frame(query)),
    marks: whole((period) => replay.marks(period)),
    traces: whole((bits, period) => tracesOf(reader, bits, period)),
    exportPeriod: whole((period, path) => exportPeriod(reader, period, path)),
  };
}
