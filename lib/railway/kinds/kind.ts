import { z } from 'zod';
import type { SchemeName } from '../../model/links';
import type { Common, DefOf, Direction, KindName } from '../../model/objects';
import type { Timing } from '../../model/site';
import type { Alarm } from '../../wire/alarms';
import type { Command } from '../commands/command';
import type { Picture } from '../picture';
import type { SteadyControlSpec } from '../steady/steady-control';

/** Each kind's state, by the kind's name. A kind adds its own from its folder. */
export interface States {}

/** One indication or control of an object. */
export interface FunctionSpec {
  /** What a high level says or does. */
  meaning: string;
  /** How a change to high, and to low, reads in an object's recent events. */
  says?: readonly [high: string, low?: string];
  /** What it tells of, for saying that this is not known. */
  about?: string;
  required?: boolean;
  /** One of the specification's minimum indications, though a state can be made without it. */
  minimum?: boolean;
  /** A minimum indication that its group's controls can do without. */
  dispensable?: boolean;
  /** Few interlockings have it. A generated bit list has it only for an object whose entry asks for this. */
  extra?: string;
  /** If a bit list has any control of a group, it must have the whole group. */
  group?: string;
  /** The controls that can stand in for this one. */
  unless?: readonly string[];
  /** The indications without which this control could not be confirmed. */
  confirmedBy?: readonly string[];
  /** One bit may serve several objects. */
  shared?: boolean;
  /** The level at which all that the object covers loses integrity. */
  covering?: boolean;
  /** The level at which a side of the link is not to be believed: the one named, or whichever reports it. */
  unfit?: { side?: 'A' | 'B'; level: boolean };
  /** For a health bit: while it is low, the object has lost integrity for this reason. */
  lostWhenLow?: string;
  /** `master` is high on whichever side of the link is master. */
  drive?: 'steady' | 'pulsed-on' | 'pulsed-off' | 'master';
}

export type Functions = Record<string, FunctionSpec>;

/** An object's indications by function; undefined for one that its bit list lacks. */
export type Bits = (name: string) => boolean | undefined;

export interface StateContext<K extends KindName> {
  def: DefOf<K>;
  bit: Bits;
  /** Whether one of its alarms stands, which is how a state knows that the transition time has run out. */
  alarmed: (code: string) => boolean;
  positionOf: (control: string) => string | undefined;
  /** What Signaldesk itself is doing with it, if anything. */
  automated?: { route?: string };
  /** Whether it is a heartbeat that has stopped. */
  stopped: boolean;
  sidesOf: (link: string) => States['mastership'] | undefined;
  picture: Picture;
}

export interface AlarmSpec {
  code: string;
  priority: Alarm['priority'];
  /** How long the condition is tolerated. */
  after?: keyof Timing;
  when: (bit: Bits) => boolean;
  /** Follows the object's name, after a space unless it starts with a colon. */
  message: string;
  advice: string;
  /** For an alarm about the object's own health bit, which must be judged although that bit makes it lost. */
  ownHealth?: boolean;
}

/** Each function's names in each scheme that has any, as patterns: see `lib/model/pattern.ts`. */
export type BitNames = Partial<Record<SchemeName, Partial<Record<Direction, Record<string, string>>>>>;

export interface NamedFunction {
  scheme: SchemeName;
  direction: Direction;
  name: string;
}

export const nameIn = (names: BitNames, { scheme, direction, name }: NamedFunction): string | undefined =>
  names[scheme]?.[direction]?.[name];

/** How a layout file lists a kind that needs nothing of the drawing. */
export interface LayoutSection<K extends KindName> {
  name: string;
  /** What an entry takes, beside `label`, `stem` and the like. It becomes the object's own fields. */
  settings: { [Field in Exclude<keyof DefOf<K>, keyof Common | 'kind'>]: z.ZodType<DefOf<K>[Field]> };
}

/** Everything that Signaldesk knows about one kind of object. */
export interface Kind<K extends KindName> {
  /** How a signaller would name one in the middle of a sentence. */
  nameOf(def: DefOf<K>): string;
  section?: LayoutSection<K>;
  indications(def: DefOf<K>): Functions;
  controls(def: DefOf<K>): Functions;
  bitName(def: DefOf<K>, named: NamedFunction): string | undefined;
  schema: z.ZodType<States[K]>;
  state(context: StateContext<K>): States[K];
  /** The state in a signaller's words. */
  describe(state: States[K]): string[];
  /** What a signaller has put on it, apart from blocks, and must remember to take off. */
  restrictions?(state: States[K]): string[];
  alarms(def: DefOf<K>): readonly AlarmSpec[];
  commands: readonly Command<K>[];
  steadyControls: Record<string, SteadyControlSpec<K>>;
}

export const only = (...parts: (string | false | null | undefined)[]): string[] =>
  parts.filter((part): part is string => Boolean(part));

/** Names what is not known of an object, given the functions that its bit list lacks. */
export const unknownWords = (functions: Functions, names: readonly string[] = []): string | false =>
  names.length > 0 && `No indication of: ${names.map((name) => functions[name]?.about ?? name).join(', ')}`;

/** For a bit that a list need not have, and whose low level is the news. */
export const isLow = (level: boolean | undefined): boolean | undefined => (level === undefined ? undefined : !level);

/** An indication that a bit list may lack, and that is then null. */
export const indicated = z.boolean().nullable();

/** The minimum indications that its bit list lacks, by function. Absent when it lacks none. */
export const unknown = z.array(z.string()).optional();
