import type { Layout } from '../model/site';
import type { AlarmFigures, Extent, Frame, FrameQuery, LogPage, LogQuery, Mark, Period, Trace } from '../wire/history';
import type { BitRow, MonitorLine, SideHistory, Trends } from '../wire/maintenance';
import { request } from './api';

/** What is shown as current must be fresh. The past can take longer. */
const [LIVE_MS, PAST_MS] = [3000, 30_000];

export function withQuery(path: string, query: object): string {
  const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== '');
  return `${path}?${new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString()}`;
}

const get = <T>(path: string, query: object = {}, limitMs = PAST_MS): Promise<T> =>
  request(withQuery(path, query), undefined, AbortSignal.timeout(limitMs)) as Promise<T>;

export const past = {
  extent: (): Promise<Extent> => get('replay/extent'),
  frame: (query: FrameQuery): Promise<Frame> => get('replay/frame', query),
  marks: (period: Period): Promise<Mark[]> => get('replay/marks', period),
  layout: (revision: string): Promise<Layout> => get(`replay/sites/${revision}`),
  log: (query: Partial<LogQuery>): Promise<LogPage> => get('log', query),
  alarmFigures: (period: Period): Promise<AlarmFigures> => get('alarms/figures', period),
  traces: (bits: readonly string[], period: Period): Promise<Trace[]> => get('traces', { bits, ...period }),
};

export const maintenance = {
  history: (samples: number): Promise<SideHistory[]> => get('links/history', { samples }, LIVE_MS),
  bits: (link: string): Promise<BitRow[]> => get(`links/${link}/bits`, {}, LIVE_MS),
  frames: (side: string): Promise<MonitorLine[]> => get(`links/${side}/frames`, {}, LIVE_MS),
  trends: (): Promise<Trends> => get('trends', {}, LIVE_MS),
};
