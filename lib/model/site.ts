/** A checked site. `Layout` is what a browser gets; `Site` adds the links and the simulator's settings. */
import type { BerthDef, DescriberSettings, FeedAreaDef } from './describer';
import type { Box, Point } from './geometry';
import type { LinkDef } from './links';
import type { Leg, ObjectDef } from './objects';
import type { SimulationSettings } from './simulation';

export interface Scenery {
  platforms: { box: Box; name: string }[];
  labels: { at: Point; text: string; style: 'place' | 'line' }[];
  lines: Point[][];
}

export interface Timing {
  transitionMs: number;
  pointsMs: number;
  commandMs: number;
  waitingMs: number;
  deskMs: number;
}

export interface Layout {
  name: string;
  timeZone: string;
  /** A digest of the site's files. */
  revision: string;
  timing: Timing;
  interlockings: { id: string; name: string; link: string; indicationOnly: boolean }[];
  legs: Leg[];
  objects: ObjectDef[];
  scenery: Scenery;
  views: { name: string; box: Box }[];
  berths: BerthDef[];
  feedAreas: FeedAreaDef[];
}

/** Changes the alarms of an object or a link, or one of them. */
export interface AlarmRule {
  source: string;
  onDelayMs?: number;
  offDelayMs?: number;
  priority?: 'high' | 'medium' | 'low';
  roles?: ('signaller' | 'maintainer')[];
  /** Why it is suppressed by design. */
  suppress?: string;
}

/** The part of a site that a browser is given. */
export const layoutOf = ({
  name,
  timeZone,
  revision,
  timing,
  interlockings,
  legs,
  objects,
  scenery,
  views,
  berths,
  feedAreas,
}: Layout): Layout => ({
  name,
  timeZone,
  revision,
  timing,
  interlockings,
  legs,
  objects,
  scenery,
  views,
  berths,
  feedAreas,
});

export interface Site extends Layout {
  describer: DescriberSettings;
  alarmRules: AlarmRule[];
  links: LinkDef[];
  /** Where it was read from, and so where its drivers are. */
  folder?: string;
  simulation: SimulationSettings;
  /** The text of each file, by its path in the folder. */
  files: Record<string, string>;
}
