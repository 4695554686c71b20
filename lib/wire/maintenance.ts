/** What the maintainer's page reads. */
export interface LinkSample {
  at: number;
  requests: number;
  retries: number;
  timeouts: number;
  badFrames: number;
  /** From a request to the first byte of its answer: the mean and the worst. Null with no answer. */
  responseMs: number | null;
  worstMs: number | null;
}

export interface SideHistory {
  link: string;
  side: 'A' | 'B';
  address: string;
  samples: LinkSample[];
}

export interface BitRow {
  link: string;
  name: string;
  direction: 'indication' | 'control';
  address: string;
  /** Null unless `quality` is good. */
  level: boolean | null;
  quality: string;
  changedAt: number | null;
  feeds: { object: string; function: string }[];
}

export interface MonitorLine {
  at: number;
  dir: string;
  ok: boolean;
  text: string;
}

export interface Trends {
  points: { id: string; lie: string; throwsMs: number[]; usualMs?: number; lateMs?: number; slowing: boolean }[];
  tracks: { id: string; flickers: number; lastAt: number; flickering: boolean }[];
}
