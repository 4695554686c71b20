/** The objects of a site. */
import type { SopBit } from './describer';
import type { Point } from './geometry';
import type { Gauge } from './simulation';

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
  /** What stands for it in the names of its bits, if not its own name. */
  stem?: string;
  /** The rarer functions that a generated bit list should give it. */
  with?: string[];
  /** In an area of a feed, which is then its interlocking: its bits in the SOP table, and the first of them. */
  feed?: { bit?: SopBit; bits?: SopBit[] };
  /** The functions that its bit list provides. */
  indications: string[];
  controls: string[];
  /** The minimum indications that its bit list lacks, if any. */
  unindicated?: string[];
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
  /** The length of its longest line. This and the rest are for the simulator. */
  lengthM: number;
  gauge?: Gauge | 'dual';
  provesGauge?: boolean;
  routeReleaseS?: number;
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
  selfRestoring?: boolean;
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
  shuntOverlap?: string[];
  /** It only repeats the next signal. An automatic one is never at stop, and routes run past it. */
  repeater?: boolean;
  /** The rest are for the simulator. Routes to one that is `approachCleared` wait for their train to slow. */
  approachCleared?: boolean;
  whenOperated?: boolean;
  approachLockS?: number;
  approachClearS?: number;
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
  /** Which way it leaves its entrance. */
  runs: 'up' | 'down';
  /** Its ring circuit, if it is set by commence and finish buttons. */
  ring?: string;
  /** Its interlocking takes no route request: Signaldesk calls its points, and then its signal. */
  emulated?: true;
}

export interface HealthDef extends Common {
  kind: 'health';
  covers: string[];
}

/** Filled in by the kind that declares them. */
export interface EquipmentTypes {}
export type EquipmentTypeName = keyof EquipmentTypes;

export interface EquipmentDef extends Common {
  kind: 'equipment';
  type: EquipmentTypeName;
  /** Where its symbol stands, if it is drawn, and which way it faces: the Down direction, unless the layout says. */
  at?: Point;
  heading: Point;
  /** The tracks and the signal that it works with. */
  tracks: string[];
  signal?: string;
  covers: string[];
  /** Its system takes pulses in place of steady controls. */
  pulsesOnly?: true;
  /** An override's through routes, those of one of its buttons, or those that an emergency shunt guards. */
  routes?: string[];
  /** The interlocking that an override, or one of its buttons, works. */
  serves?: string;
  /** A button's routes are set for one train only. */
  oneTrain?: boolean;
}

/** An emergency shunt that guards routes has no bits: Signaldesk holds it. */
export const isHeldShunt = (def: EquipmentDef): boolean => def.type === 'emergencyShunt' && def.routes !== undefined;

/** Which of a link's two sides is master. */
export interface MastershipDef extends Common {
  kind: 'mastership';
  link: string;
  /** What its system calls sides A and B, if anything. */
  sideNames: string[];
}

/** Each kind's object, by the kind's name. A kind that the track graph has no need of can add its own from its folder. */
export interface Defs {
  track: TrackDef;
  axleCounter: AxleCounterDef;
  points: PointsDef;
  signal: SignalDef;
  route: RouteDef;
  health: HealthDef;
  equipment: EquipmentDef;
  mastership: MastershipDef;
}

export type KindName = keyof Defs;
export type ObjectDef = Defs[KindName];
export type DefOf<K extends KindName> = Extract<ObjectDef, { kind: K }>;

export const directions = ['indication', 'control'] as const;

export type Direction = (typeof directions)[number];

/** The functions that an object's bit list provides in one direction. */
export const boundOf = (def: ObjectDef, direction: Direction): string[] =>
  direction === 'indication' ? def.indications : def.controls;
