/** A checked site. `Layout` is what a browser gets; `Site` adds the links and the simulator's settings. */
import type { GenisysSettings } from '../field/protocols/genisys/settings';
import type { PollSettings } from '../field/link';
import type { Cell } from '../field/protocols/modbus/address';
import type { ModbusSettings } from '../field/protocols/modbus/settings';
import type { LinkSettings } from '../field/sides/link';
import type { SystemName } from '../field/systems';
import type { Protocol } from '../field/systems/system';
import type { Address } from '../field/transports/transport';
import type { BerthDef, DescriberSettings, FeedAreaDef, SopBit } from './describer';
import type { EquipmentTypeName } from '../railway/kinds/equipment/types';
import type { SchemeName } from '../railway/kinds/equipment/types/type';
import type { Gauge, SimulationSettings } from './simulation';

export type * from './describer';
export type * from './simulation';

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

export type ObjectDef =
  TrackDef | AxleCounterDef | PointsDef | SignalDef | RouteDef | HealthDef | EquipmentDef | MastershipDef;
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
  waitingMs: number;
  deskMs: number;
}

/** What one desk controls at a time. */
export interface AreaDef {
  id: string;
  name: string;
  interlockings: string[];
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

export const directions = ['indication', 'control'] as const;
export type Direction = (typeof directions)[number];

/** The functions that an object's bit list provides in one direction. */
export const boundOf = (def: ObjectDef, direction: Direction): string[] =>
  direction === 'indication' ? def.indications : def.controls;

export interface BitDef {
  name: string;
  direction: Direction;
  link: string;
  station: number;
  /** As the field layer numbers it, whatever the bit list counts from. */
  bit: number;
  invert: boolean;
  /** What it feeds or serves. `reading` marks a function that is its inverse, or that it is only part of. */
  uses: { object: string; function: string; reading?: 'inverse' | 'part' }[];
  /** The bit that it repeats. A control's copy is sent with it, and an indication's is compared with it. */
  copyOf?: string;
}

/** How one indication of an object is made from bits: it is high when all the bits of any one term are as given. */
export interface Source {
  object: string;
  function: string;
  logic: { name: string; high: boolean }[][];
}

export interface LinkDef {
  id: string;
  system: SystemName;
  /** The make's name, as it is written. */
  systemName: string;
  protocol: Protocol;
  naming: SchemeName;
  /** Side A, and side B if there is one. */
  address: Address;
  standby?: Address;
  poll: PollSettings;
  genisys: GenisysSettings;
  modbus?: ModbusSettings;
  driver?: { file: string; options: Record<string, string> };
  sides: LinkSettings;
  indicationOnly: boolean;
  /** A generated bit list gives it signal calls in place of route requests. */
  separateControls: boolean;
  /** Whether each station must have two heartbeats. */
  heartbeats: boolean;
  /** Where a Dupline's channels or an iMAC's modules begin. */
  block?: Cell;
  /** An iMAC module is healthy while its status register, masked, has this value. */
  status?: { mask: number; value: number };
  pulseMs: number;
  firstBit: 0 | 1;
  /** What a Modbus list calls the first address: 0, 1 or 40001. */
  firstAddress?: number;
  bitsFile: string;
  stations: { address: number; interlocking: string }[];
  bits: BitDef[];
  spares: Pick<BitDef, 'station' | 'direction' | 'bit'>[];
  sources: Source[];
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
  areas: AreaDef[];
  describer: DescriberSettings;
  alarmRules: AlarmRule[];
  links: LinkDef[];
  /** Where it was read from, and so where its drivers are. */
  folder?: string;
  simulation: SimulationSettings;
  /** The text of each file, by its path in the folder. */
  files: Record<string, string>;
}
