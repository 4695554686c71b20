/** A checked site. `Layout` is what a browser gets; `Site` adds the links and the simulator's settings. */
import type { GenisysSettings } from '../field/genisys/settings';
import type { SystemName } from '../field/systems';
import type { Address } from '../field/transports/transport';

/** A place on the schematic, in the site's own units. The y axis points down. */
export interface Point {
  x: number;
  y: number;
}

export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export type Lie = 'normal' | 'reverse';
export type RouteClass = 'main' | 'shunt';
export const signalTypes = ['main', 'shunt', 'automatic', 'buffer', 'boundary'] as const;
export type SignalType = (typeof signalTypes)[number];
/** Whether it only marks the end of a line or of the area, and so has no aspect. */
export const isFixed = ({ type }: { type?: SignalType }): boolean => type === 'buffer' || type === 'boundary';

/** The name of a track's axle counter. */
export const counterOf = (track: string): string => `${track}-AC`;

/** A leg travelled one way: twice its index as drawn, and one more against that. */
export type Step = number;

/** An unbranched piece of one track section. */
export interface Leg {
  track: string;
  line: Point[];
  /** The nodes at its first and last point. */
  nodes: [number, number];
  lengthM: number;
  hidden: boolean;
  /** The only way in which derived routes may travel it. */
  oneWay?: Step;
}

export interface Common {
  id: string;
  label: string;
  interlocking: string;
  sourceId?: string;
  /** The functions that its bit list provides. */
  indications: string[];
  controls: string[];
}

export interface TrackDef extends Common {
  kind: 'track';
  legs: number[];
  points: string[];
  /** Sections that it crosses on the level. */
  crosses: string[];
  speedKmh: number;
  siding: boolean;
  axleCounter?: string;
}

export interface AxleCounterDef extends Common {
  kind: 'axleCounter';
  track: string;
}

/** One switch. Each step leads away from its node. */
export interface PointsEnd {
  at: Point;
  track: string;
  toe: Step;
  normal: Step;
  reverse: Step;
}

export interface PointsDef extends Common {
  kind: 'points';
  ends: PointsEnd[];
}

export interface SignalDef extends Common {
  kind: 'signal';
  type: SignalType;
  at: Point;
  /** A unit vector in the direction of travel. */
  heading: Point;
  side: 'left' | 'right';
  /** The steps that arrive at it and leave it. One is missing at the end of a line. */
  approach?: Step;
  ahead?: Step;
  /** A main signal that also has shunt routes. */
  shunt: boolean;
  overlap: string[];
}

export interface RouteDef extends Common {
  kind: 'route';
  entrance: string;
  exit: string;
  class: RouteClass;
  steps: Step[];
  tracks: string[];
  points: { id: string; lie: Lie }[];
  /** Signals between its ends that face the same way. */
  via: string[];
  overlap: string[];
}

export interface HealthDef extends Common {
  kind: 'health';
  covers: string[];
}

export type ObjectDef = TrackDef | AxleCounterDef | PointsDef | SignalDef | RouteDef | HealthDef;
export type KindName = ObjectDef['kind'];
export type DefOf<K extends KindName> = Extract<ObjectDef, { kind: K }>;

export interface Scenery {
  platforms: { box: Box; name: string }[];
  labels: { at: Point; text: string; style: 'place' | 'line' }[];
  lines: Point[][];
}

export interface Timing {
  transitionMs: number;
  pointsMs: number;
  commandMs: number;
}

export interface Layout {
  name: string;
  timeZone: string;
  /** A digest of the site's files. */
  revision: string;
  timing: Timing;
  interlockings: { id: string; name: string; link: string }[];
  legs: Leg[];
  objects: ObjectDef[];
  scenery: Scenery;
  views: { name: string; box: Box }[];
}

export type Direction = 'indication' | 'control';

export interface BitDef {
  name: string;
  direction: Direction;
  link: string;
  station: number;
  /** Counted from 0, whatever the bit list counts from. */
  bit: number;
  invert: boolean;
  /** What it feeds or serves. Only a signal's cancel bit serves several objects. */
  uses: { object: string; function: string }[];
}

export interface LinkDef {
  id: string;
  system: SystemName;
  address: Address;
  genisys: GenisysSettings;
  pulseMs: number;
  firstBit: 0 | 1;
  bitsFile: string;
  stations: { address: number; interlocking: string }[];
  bits: BitDef[];
}

export interface Service {
  name: string;
  /** The section on which a train enters. */
  from: string;
  /** The sections at which it stops, then the one by which it leaves. */
  calls: string[];
  everyS: number;
  firstS: number;
  lengthM: number;
  maxTrains: number;
}

export interface SimulationSettings {
  pointsTravelS: number;
  approachLockS: number;
  shuntApproachLockS: number;
  routeReleaseS: number;
  dwellS: number;
  services: Service[];
}

export interface Site extends Layout {
  links: LinkDef[];
  simulation: SimulationSettings;
  /** The text of each file, by its path in the folder. */
  files: Record<string, string>;
}
