import type { DefOf, KindName } from '../../model/objects';
import type { Timing } from '../../model/site';
import type { Particulars } from '../../wire/messages';
import type { User } from '../../wire/roles';
import type { Event } from '../journal/events';
import type { Picture } from '../picture';

/** Who gives a command, and with what. */
export interface Given extends Pick<Particulars, 'reason' | 'holder'> {
  user: User;
  /** It is a step of a larger command, which has been checked against the areas of control as a whole. */
  step?: boolean;
}

/** What a command drives. Names are the object's control functions. */
export interface Drive {
  pulse?: readonly string[];
  cutShort?: readonly string[];
  steady?: { name: string; position: string };
  /** A second pulse, which goes once the first has ended and `ready` holds. */
  second?: { pulse: readonly string[]; ready(picture: Picture): boolean; unready: string };
  /** The side of a link to make master. */
  master?: 'A' | 'B';
  /** How things stood when it was given, for a command that asks only for a change. */
  from?: string;
}

export type Progress = { done: string } | { waitingFor: string; limit: keyof Timing };

/** Everything about one command. Menus, the command line, the server's checks and the journal all read this. */
export interface Command<K extends KindName = KindName> {
  name: string;
  kinds: readonly K[];
  /** For a command that only some objects of its kinds have. */
  appliesTo?(def: DefOf<K>): boolean;
  /** For a command that is left out of menus except in some rare state. */
  offered?(def: DefOf<K>, picture: Picture): boolean;
  /** Whether a maintainer may give it too. */
  maintainers?: boolean;
  label: string;
  /** What follows the object's name on the command line. */
  word: string;
  /** For a risky command: what it will do, for the signaller to confirm. */
  consequence?(def: DefOf<K>, picture: Picture, given: Given): string;
  /** Commands in flight on the same object that this one may overtake. It waits for any other. */
  overtakes?: readonly string[];
  /** The commands that may overtake this one, for those that do not know of it. */
  givesWayTo?: readonly string[];
  /** The holders for each of whom a menu offers it, where there are several. */
  holders?(def: DefOf<K>, picture: Picture): string[];
  /** Whether it needs no control of the object's area. */
  anyDesk?(def: DefOf<K>, picture: Picture, given: Given): boolean;
  /** Whether it applies or removes a block, and so can go on beside other commands for the object. */
  block?: 'apply' | 'remove';
  /** What is stored before anything is sent, and what is recorded once it is confirmed. */
  stores?(def: DefOf<K>, picture: Picture, given: Given): Event[];
  records?(def: DefOf<K>, picture: Picture, given: Given): Event | undefined;
  /** It can only make the railway safer, so once accepted it is sent without a second check. */
  protective?: boolean;
  /** Whether it can be given while the object has lost integrity. */
  whileLost?(def: DefOf<K>, picture: Picture): boolean;
  refusal(def: DefOf<K>, picture: Picture, given: Given): string | undefined;
  drive(def: DefOf<K>, picture: Picture, given: Given): Drive;
  /** Judged from the indications, once the controls have been delivered. */
  progress(def: DefOf<K>, picture: Picture, drive: Drive, given: Given): Progress;
}
