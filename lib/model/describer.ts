import type { Point } from './geometry';
import type { Address, TcpAddress } from './link-settings';
import type { Lie } from './objects';

export interface BerthDef {
  id: string;
  /** The centre of its box, if it is drawn. */
  at?: Point;
  interlocking?: string;
  signal?: string;
  /** The track on which a train waits in it, and all those on which its train can be. */
  track?: string;
  section: string[];
  /** The ripple berths behind it, nearest first. */
  queue: string[];
  /** A train that is no longer detected here has left the railway. */
  ends?: boolean;
  span?: { line: string; fromM: number; toM: number };
  /** The neighbour, or the area of a feed, whose word it depends on. */
  source?: string;
  /** For a handover berth, whether we step into it or out of it. Any other with a source is read-only. */
  handover?: 'give' | 'take';
}

export interface StepRule {
  from: string;
  /** Missing where the train leaves the railway. */
  to?: string;
  /** The track that the train enters, the one that it comes from, and those that it reaches next. */
  track: string;
  after?: string;
  beyond: string[];
  signal?: string;
  points: { id: string; lie: Lie }[];
  /** The routes that lead this way. A `listed` rule needs its signal off, and its route set; a derived one does not. */
  routes: string[];
  listed?: boolean;
}

export interface NeighbourDef extends NeighbourSettings {
  id: string;
  name: string;
  address: Address;
  /** Whether `signaldesk simulate` plays the other end. */
  simulated: boolean;
}

/** One bit of an SOP table. It is `active` when a signal is off, a route set, a track occupied, and so on. */
export interface SopBit {
  address: number;
  bit: number;
  type: string;
  name: string;
  activeLow?: boolean;
  /** The lie in which points are detected. */
  lie?: Lie;
  /** A route's berths, its class if the table gives one, and its name in the layout if the table gives that. */
  route?: { from: string; to: string; class?: string; id?: string };
  /** It is one of several drawn routes, and the table does not say which. */
  shared?: true;
  /** The table says something of it that is not understood, so it is always unknown. */
  unread?: true;
}

export interface FeedAreaDef {
  id: string;
  name: string;
  feed: string;
  recorded: boolean;
  bits: SopBit[];
  /** The berths that the site says hold trains, and those that it says never do. `?` stands for any character. */
  trains: string[];
  notes: string[];
}

export interface FeedDef {
  id: string;
  source: { broker: TcpAddress; topic: string; heartbeatMs: number } | { file: string; speed: number };
  quietMs: number;
  keepMs: number;
}

export interface DescriberSettings {
  steps: StepRule[];
  confirmMs: number;
  gapMs: number;
  reportMs: number;
  neighbours: NeighbourDef[];
  feeds: FeedDef[];
}

/** Berths have their internal names. */
export interface NeighbourSettings {
  transmit: string[];
  receive: string[];
  /** Handover berths: those that we step into and the neighbour steps out of, and the other way round. */
  give: string[];
  take: string[];
  /** Each of those berths' names on the link. */
  external: Record<string, string>;
  initialise: 'CI' | 'CY';
  request: 'CI' | 'CIINTL';
  transmitOnly: boolean;
  silenceMs: number;
}

/** What a site has until the describer's settings are read. */
export const NO_DESCRIBER: { berths: BerthDef[]; feedAreas: FeedAreaDef[]; describer: DescriberSettings } = {
  berths: [],
  feedAreas: [],
  describer: { steps: [], confirmMs: 0, gapMs: 0, reportMs: 0, neighbours: [], feeds: [] },
};
