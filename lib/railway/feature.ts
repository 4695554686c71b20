/** What a feature's pure logic declares. It runs in the server, the journal's threads and the browser. */
import type { z } from 'zod';
import type { ObjectDef } from '../model/objects';
import type { Site } from '../model/site';
import type { Alarm } from '../wire/alarms';
import type { Particulars } from '../wire/messages';
import type { Role, User } from '../wire/roles';
import type { Centre } from './centre';
import type { Command } from './commands/command';
import type { StoredFields } from './journal/encoding';
import type { Entry, Event, EventSpecs } from './journal/events';
import type { Memory } from './journal/memory';
import type { Bits } from './kinds/kind';
import type { Picture } from './picture';
import type { Railway } from './railway';
import type { InForce } from './restrictions';
import type { Block, ObjectView, RecordedBlock } from './views';

/** A command that is about something other than one object. The feature's server part carries it out. */
export interface DeskCommand {
  /** Its name in the log, before its target. Without one, the log has the API's name. */
  label?: string;
  /** Without this, only those who may control the railway can give it. */
  roleRefusal?(role: Role): string | undefined;
}

/** Views of a feature's own that clients are sent beside the objects, such as berths. */
export interface FeatureViews {
  apply(event: Event): void;
  touchAll(): void;
  /** Called once the objects have been worked out, with those that changed. */
  refresh(objects: readonly ObjectView[]): void;
  takeChanges(): FeatureLists;
  /** With `down`, as they are shown while nothing is known, for that reason. */
  lists(down?: string): FeatureLists;
  narrowed(lists: FeatureLists, interlockings: readonly string[]): FeatureLists;
}

/** A feature adds to these from its own folder, with `declare module`. */
export interface FeatureLists {}
export interface RailwayParts {}

/** Every part is optional. Where the core asks for one answer, the first feature that has one gives it. */
export interface Feature {
  needs?: readonly string[];

  events?: Partial<EventSpecs>;
  /** Its parts of the memory, each a map, with the names under which they are stored. */
  memory?: Partial<StoredFields<Memory>>;
  /** Takes in each entry, before the core does. */
  remember?(memory: Memory, entry: Entry): void;
  /** Drops what a restored memory has of its own links, which says nothing of them now. */
  forgetField?(memory: Memory): void;

  commands?: readonly Command[];
  deskCommands?: Record<string, DeskCommand>;
  /** What its commands may carry, and that in words for the log. */
  particulars?: { schema: z.ZodRawShape; words?(given: Particulars): string[] };

  /** Its part of how the control centre stands. Each field is a list. */
  centre?: { schema: z.ZodRawShape; of(railway: Railway, desks: string[]): Partial<Centre> };
  views?: { schema: z.ZodRawShape; of(railway: Railway): Partial<RailwayParts> };

  /** Why a user may not work an interlocking. */
  controlRefusal?(interlocking: string, picture: Picture, user: User): string | undefined;
  /** Why nothing may be done that could clear a signal in an interlocking. */
  stopRefusal?(interlocking: string, picture: Picture): string | undefined;
  /** Why no route can be set in an interlocking. */
  suspension?(interlocking: string, picture: Picture): string | undefined;
  /** Whether it is putting an interlocking's signals to stop, so that one going back is no fault. */
  putsSignalsOn?(interlocking: string, picture: Picture): boolean;
  /** Its own reason against any object's command. */
  objection?(command: Command, def: ObjectDef, picture: Picture): string | undefined;

  /** Why an object that is being heard has lost integrity all the same. */
  loss?(def: ObjectDef, railway: Railway): string | undefined;
  /** For the objects that come from a feed, and have no link. */
  feed?: { bits(def: ObjectDef, memory: Memory): Bits; loss(def: ObjectDef, memory: Memory): string | undefined };
  /** An object's blocks, if Signaldesk has a record of any. `vital` is whether the interlocking indicates one. */
  blocksOf?(def: ObjectDef, now: { vital: boolean; pending: readonly string[] }, railway: Railway): Block[] | undefined;
  recordedBlocks?(memory: Memory): RecordedBlock[];
  /** What Signaldesk itself is doing with an object. */
  automated?(id: string, memory: Memory): { route?: string } | undefined;
  /** What it has in force beyond single objects, for a handover and the register. */
  inForce?(picture: Picture): InForce[];
  /** The interlockings that a client means by a name of the feature's. */
  interlockingsNamed?(name: string, site: Site): string[] | undefined;

  /** The codes of the alarms that it raises, which a site's rules may name, by kind or type of equipment. */
  alarmCodes?: Record<string, string[]>;
  /** Whether a standing alarm that has no object is one of its own, which a restart must not clear. */
  keepsAlarm?(key: string, railway: Railway): boolean;
  /** The other signaller who must deal with an alarm. */
  otherDesk?(alarm: Alarm, centre: Centre, user: User): string | undefined;
}
