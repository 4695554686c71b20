import type { DefOf, KindName, Timing } from '../../site/model';
import type { Picture } from '../picture';

/** What a command drives. Names are the object's control functions. */
export interface Drive {
  pulse?: readonly string[];
  cutShort?: readonly string[];
  hold?: { name: string; position: string };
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
  /** Whether a maintainer may give it too. */
  maintainers?: boolean;
  label: string;
  /** What follows the object's name on the command line. */
  word: string;
  /** For a risky command: what it will do, for the signaller to confirm. */
  consequence?(def: DefOf<K>, picture: Picture): string;
  /** Commands in flight on the same object that this one may overtake. It waits for any other. */
  overtakes?: readonly string[];
  /** Whether it keeps the object's block record: stored before anything is sent, or removed once confirmed. */
  block?: 'apply' | 'remove';
  /** It can only make the railway safer, so once accepted it is sent without a second check. */
  protective?: boolean;
  /** Whether it can be given while the object has lost integrity. */
  whileLost?: boolean;
  refusal(def: DefOf<K>, picture: Picture): string | undefined;
  drive(def: DefOf<K>, picture: Picture): Drive;
  /** Judged from the indications, once the controls have been delivered. */
  progress(def: DefOf<K>, picture: Picture, drive: Drive): Progress;
}
