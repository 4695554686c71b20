import type { Layout } from '../model/site';
import type { Frame } from '../railway/api/frame';
import type { Extent, FrameQuery, LogPage, LogQuery, Mark, Period, Trace } from '../wire/history';
import type { BitRow, MonitorLine, SideHistory } from '../wire/maintenance';
import { request } from './api';

/** What is shown as current must be fresh. The past can take longer. */
export const LIVE_MS = 3000;
const PAST_MS = 30_000;

export function withQuery(path: string, query: object): string {
  const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== '');
  return `${path}?${new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString()}`;
}

export const fetchJson = <T>(path: string, query: object = {}, limitMs = PAST_MS): Promise<T> =>
  request(withQuery(path, query), undefined, AbortSignal.timeout(limitMs)) as Promise<T>;

export const past = {
  extent: (): Promise<Extent> => fetchJson('replay/extent'),
  frame: (query: FrameQuery): Promise<Frame> => fetchJson('replay/frame', query),
  marks: (period: Period): Promise<Mark[]> => fetchJson('replay/marks', period),
  layout: (revision: string): Promise<Layout> => fetchJson(`replay/sites/${revision}`),
  log: (query: Partial<LogQuery>): Promise<LogPage> => fetchJson('log', query),
  traces: (bits: readonly string[], period: Period): Promise<Trace[]> => fetchJson('traces', { bits, ...period }),
};

export const maintenance = {
  history: (samples: number): Promise<SideHistory[]> => fetchJson('links/history', { samples }, LIVE_MS),
  bits: (link: string): Promise<BitRow[]> => fetchJson(`links/${link}/bits`, {}, LIVE_MS),
  frames: (side: string): Promise<MonitorLine[]> => fetchJson(`links/${side}/frames`, {}, LIVE_MS),
};
