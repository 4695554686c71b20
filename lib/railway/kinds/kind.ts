import type { DefOf, KindName, Timing } from '../../model/site';
import type { Alarm, States } from '../../wire/states';
import type { Picture } from '../picture';
import type { Hold } from '../steady/steady-control';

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
  held: (hold: string) => string | undefined;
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

/** Everything that Signaldesk knows about one kind of object. */
export interface Kind<K extends KindName> {
  indications(def: DefOf<K>): Functions;
  controls(def: DefOf<K>): Functions;
  state(context: StateContext<K>): States[K];
  alarms(def: DefOf<K>): readonly AlarmSpec[];
  holds: Record<string, Hold<K>>;
  /** The state in a signaller's words. */
  describe(state: States[K]): string[];
}

export const only = (...parts: (string | false | null | undefined)[]): string[] =>
  parts.filter((part): part is string => Boolean(part));

/** Names what is not known of an object, given the functions that its bit list lacks. */
export const unknownWords = (functions: Functions, names: readonly string[] = []): string | false =>
  names.length > 0 && `No indication of: ${names.map((name) => functions[name]?.about ?? name).join(', ')}`;

/** For a bit that a list need not have, and whose low level is the news. */
export const isLow = (level: boolean | undefined): boolean | undefined => (level === undefined ? undefined : !level);
